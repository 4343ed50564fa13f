# As knowledge_questions.yml, on other articles.
articles:
  Advanced Micro Devices: Advanced Micro
  Bloomberg L.P.: Bloomberg
  Motorola: Motorola
  Nintendo: Nintendo
  IBM: International Business
  LaurenePowellJobs: Powell
questions:
  - ask: Where is AMD based?
    cypher: "MATCH ({id: $Advanced})-[e]->(x) WHERE e.type IN ['HEADQUARTER_IN', 'BASE_IN'] RETURN x.name"
    answer: [Sunnyvale]
  - ask: Who incorporated AMD, and when?
    cypher: "MATCH (x)-[e {type: 'INCORPORATE'}]->({id: $Advanced}) RETURN x.name, e.date"
    answer: [Sanders, "1969-05-01"]
  - ask: Which firm did AMD acquire in 2006?
    cypher: "MATCH ({id: $Advanced})-[e {type: 'ACQUIRE'}]->(x) WHERE e.date STARTS WITH '2006' RETURN x.name"
    answer: [ATI]
  - ask: Which firm did Robert Noyce found?
    cypher: "MATCH ({id: $Noyce})-[{type: 'FOUND'}]->(x) RETURN x.name"
    answer: [Intel]
  - ask: Who founded Bloomberg L.P., and when?
    cypher: "MATCH (x)-[e {type: 'FOUND'}]->(y) WHERE y.name STARTS WITH 'Bloomberg L' RETURN x.name, e.date"
    answer: [Michael Bloomberg, "1981"]
  - ask: Where are its headquarters?
    cypher: "MATCH (y)-[e]->(x) WHERE y.name STARTS WITH 'Bloomberg L' AND e.type IN ['HEADQUARTER_IN', 'BASE_IN'] RETURN x.name"
    answer: [Manhattan]
  - ask: How much did Merrill Lynch invest in 1983?
    cypher: "MATCH (y)-[{type: 'INVEST', date: '1983'}]->(x) WHERE y.name STARTS WITH 'Merrill' RETURN x.name"
    answer: [$30 million]
  - ask: When was Motorola founded?
    cypher: "MATCH ({id: $Motorola})-[{type: 'FOUND_IN'}]->(x {type: 'time'}) RETURN x.date"
    answer: ["1928-09-25"]
  - ask: Where was Motorola based?
    cypher: "MATCH ({id: $Motorola})-[e]->(x) WHERE e.type IN ['HEADQUARTER_IN', 'BASE_IN'] RETURN x.name"
    answer: [Schaumburg]
  - ask: Who acquired Motorola Mobility in 2014?
    cypher: "MATCH (x)-[e]->(y) WHERE y.name STARTS WITH 'Motorola Mobility' AND e.type IN ['ACQUIRE', 'PURCHASE', 'BUY'] AND e.date STARTS WITH '2014' RETURN x.name"
    answer: [Lenovo]
  - ask: For how much did Google sell Motorola Home?
    cypher: "MATCH (y)-[{type: 'SELL_FOR'}]->(x) WHERE y.name STARTS WITH 'Motorola Home' RETURN x.name"
    answer: ["2.35"]
  - ask: Who founded Nintendo, and when?
    cypher: "MATCH (x)-[e {type: 'FOUND'}]->({id: $Nintendo}) RETURN x.name, e.date"
    answer: [Fusajiro, "1889-09-23"]
  - ask: Where are Nintendo's headquarters?
    cypher: "MATCH ({id: $Nintendo})-[e]->(x) WHERE e.type IN ['HEADQUARTER_IN', 'BASE_IN'] RETURN x.name"
    answer: [Kyoto]
  - ask: Who developed the Ultra Hand?
    cypher: "MATCH (x)-[{type: 'DEVELOP'}]->(y) WHERE y.name CONTAINS 'Ultra Hand' RETURN x.name"
    answer: [Yokoi]
  - ask: Where are IBM's headquarters?
    cypher: "MATCH ({id: $Machines})-[e]->(x) WHERE e.type IN ['HEADQUARTER_IN', 'BASE_IN'] RETURN x.name"
    answer: [Armonk]
  - ask: Where was IBM founded?
    cypher: "MATCH ({id: $Machines})-[{type: 'FOUND_IN'}]->(x {type: 'place'}) RETURN x.name"
    answer: [Endicott]
  - ask: What did Herman Hollerith patent?
    cypher: "MATCH ({id: $Hollerith})-[{type: 'PATENT'}]->(x) RETURN x.name"
    answer: [Tabulating Machine]
  - ask: When was Laurene Powell Jobs born?
    cypher: "MATCH ({id: $Powell})-[{type: 'BORN_IN'}]->(x {type: 'time'}) RETURN x.date"
    answer: ["1963-11-06"]
  - ask: What did she found?
    cypher: "MATCH ({id: $Powell})-[{type: 'FOUND'}]->(x) RETURN x.name"
    answer: [Emerson Collective, Terravera]
  - ask: Where did she grow up?
    cypher: "MATCH ({id: $Powell})-[{type: 'GROW_UP_IN'}]->(x) RETURN x.name"
    answer: [West Milford]
