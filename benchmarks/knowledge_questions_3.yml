# As knowledge_questions.yml, on other articles.
articles:
  Digital Equipment Corporation: Digital Equipment
  Philips: Philips
  Siemens: Siemens
  Texas Instruments: Texas Instruments
  Volkswagen: Volkswagen
  Milton Friedman: Friedman
questions:
  - ask: Who bought DEC, and when?
    cypher: "MATCH (x)-[e]->(y) WHERE y.name STARTS WITH 'Digital Equipment' AND e.type IN ['ACQUIRE', 'PURCHASE', 'BUY'] RETURN x.name, e.date"
    answer: [Compaq, "1998-06"]
  - ask: When was DEC founded?
    cypher: "MATCH (y)-[{type: 'FOUND_IN'}]->(x {type: 'time'}) WHERE y.name STARTS WITH 'Digital Equipment' RETURN x.date"
    answer: ["1957"]
  - ask: Who made AltaVista?
    cypher: "MATCH (x)-[e]->(y) WHERE y.name CONTAINS 'AltaVista' AND e.type IN ['CREATE', 'DEVELOP', 'MAKE'] RETURN x.name"
    answer: [Digital Equipment]
  - ask: Where is Philips based?
    cypher: "MATCH ({id: $Philips})-[e]->(x) WHERE e.type IN ['HEADQUARTER_IN', 'BASE_IN'] RETURN x.name"
    answer: [Amsterdam]
  - ask: Who founded Philips, and when?
    cypher: "MATCH (x)-[e {type: 'FOUND'}]->({id: $Philips}) RETURN x.name, e.date"
    answer: [Gerard, Frederik, "1891"]
  - ask: What did Philips bring out in 1963?
    cypher: "MATCH ({id: $Philips})-[e]->(x) WHERE e.type IN ['INTRODUCE', 'LAUNCH', 'RELEASE'] AND e.date STARTS WITH '1963' RETURN x.name"
    answer: [Cassette]
  - ask: Where are Siemens's headquarters?
    cypher: "MATCH ({id: $Siemens})-[e]->(x) WHERE e.type IN ['HEADQUARTER_IN', 'BASE_IN'] RETURN x.name"
    answer: [Berlin, Munich]
  - ask: Who founded Siemens & Halske, and when?
    cypher: "MATCH (x)-[e {type: 'FOUND'}]->(y) WHERE y.name STARTS WITH 'Siemens & Halske' RETURN x.name, e.date"
    answer: [Werner von Siemens, Georg Halske, "1847-10-12"]
  - ask: What did Siemens acquire in 1991?
    cypher: "MATCH ({id: $Siemens})-[e]->(x) WHERE e.type IN ['ACQUIRE', 'PURCHASE', 'BUY'] AND e.date STARTS WITH '1991' RETURN x.name"
    answer: [Nixdorf, Industrial Systems Division]
  - ask: What did Westinghouse Power Generation cost?
    cypher: "MATCH (y)-[e]->(x) WHERE y.name STARTS WITH 'Westinghouse Power' AND e.type IN ['ACQUIRE_FOR', 'PURCHASE_FOR', 'BUY_FOR'] RETURN x.name"
    answer: [1.5 billion]
  - ask: Where is Texas Instruments based?
    cypher: "MATCH ({id: $Instruments})-[e]->(x) WHERE e.type IN ['HEADQUARTER_IN', 'BASE_IN'] RETURN x.name"
    answer: [Dallas]
  - ask: Who founded Texas Instruments?
    cypher: "MATCH (x)-[{type: 'FOUND'}]->({id: $Instruments}) RETURN x.name"
    answer: [Green, Jonsson, McDermott, Haggerty]
  - ask: Which firm did Texas Instruments acquire in 2011?
    cypher: "MATCH ({id: $Instruments})-[e]->(x) WHERE e.type IN ['ACQUIRE', 'PURCHASE', 'BUY'] AND e.date STARTS WITH '2011' RETURN x.name"
    answer: [National Semiconductor]
  - ask: What did Jack Kilby invent, and when?
    cypher: "MATCH ({id: $Kilby})-[e {type: 'INVENT'}]->(x) RETURN x.name, e.date"
    answer: [integrated circuit, "1958"]
  - ask: Who founded Volkswagen, and on what day?
    cypher: "MATCH (x)-[e]->({id: $Volkswagen}) WHERE e.type IN ['FOUND', 'ESTABLISH'] RETURN x.name, e.date"
    answer: [German Labour Front, "1937-05-28"]
  - ask: Where is Volkswagen based?
    cypher: "MATCH ({id: $Volkswagen})-[e]->(x) WHERE e.type IN ['HEADQUARTER_IN', 'BASE_IN'] RETURN x.name"
    answer: [Wolfsburg]
  - ask: Who developed the Standard Superior?
    cypher: "MATCH (x)-[{type: 'DEVELOP'}]->(y) WHERE y.name CONTAINS 'Standard Superior' RETURN x.name"
    answer: [Ganz]
  - ask: When and where was Milton Friedman born?
    cypher: "MATCH ({id: $Friedman})-[{type: 'BORN_IN'}]->(x) RETURN x.name, x.date"
    answer: [Brooklyn, "1912-07-31"]
  - ask: Which university did he graduate from in 1932?
    cypher: "MATCH ({id: $Friedman})-[e {type: 'GRADUATE_FROM'}]->(x) WHERE e.date STARTS WITH '1932' RETURN x.name"
    answer: [Rutgers]
  - ask: Whom did he advise?
    cypher: "MATCH ({id: $Friedman})-[e]->(x) WHERE e.type IN ['ADVISE', 'BE_ADVISOR_TO', 'BE_ADVISOR_OF'] RETURN x.name"
    answer: [Reagan, Thatcher]
