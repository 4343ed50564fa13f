# Model-written from the articles' text, with their queries, before their graph was made.
# A query's rows must hold each of `answer`. `$name` is the id of the busiest node with that name.
articles:
  Cisco Systems: Cisco
  Facebook: Facebook
  Oracle Corporation: Oracle
  Philo Farnsworth: Farnsworth
  OprahWinfrey: Winfrey
  Walmart: Walmart
questions:
  - ask: Who founded Cisco?
    cypher: "MATCH (x)-[{type: 'FOUND'}]->({id: $Cisco}) RETURN x.name"
    answer: [Bosack, Lerner]
  - ask: When was Cisco founded?
    cypher: "MATCH ({id: $Cisco})-[{type: 'FOUND_IN'}]->(x {type: 'time'}) RETURN x.date"
    answer: [1984-12]
  - ask: Where are Cisco's headquarters?
    cypher: "MATCH ({id: $Cisco})-[e]->(x) WHERE e.type IN ['HEADQUARTER_IN', 'BASE_IN'] RETURN x.name"
    answer: [San Jose]
  - ask: Who was Cisco's first CEO?
    cypher: "MATCH (x)-[e {type: 'BE_CEO_OF'}]->({id: $Cisco}) WHERE e.sentence CONTAINS 'first' RETURN x.name"
    answer: [Graves]
  - ask: Where is Facebook based?
    cypher: "MATCH ({id: $Facebook})-[e]->(x) WHERE e.type IN ['HEADQUARTER_IN', 'BASE_IN'] RETURN x.name"
    answer: [Menlo Park]
  - ask: Who launched the Facebook website?
    cypher: "MATCH (x)-[{type: 'LAUNCH'}]->(y) WHERE y.name CONTAINS 'Facebook website' RETURN x.name"
    answer: [Zuckerberg]
  - ask: What did Zuckerberg write in 2003?
    cypher: "MATCH ({id: $Zuckerberg})-[{type: 'WRITE', date: '2003'}]->(x) OPTIONAL MATCH (x)-[{type: 'CALL_AS'}]->(y) RETURN x.name, y.name"
    answer: [Facemash]
  - ask: Who founded Oracle?
    cypher: "MATCH (x)-[e]-({id: $Oracle}) WHERE e.type IN ['FOUND', 'FOUND_WITH'] RETURN x.name"
    answer: [Ellison, Miner, Oates]
  - ask: Where are Oracle's headquarters?
    cypher: "MATCH ({id: $Oracle})-[e]->(x) WHERE e.type IN ['HEADQUARTER_IN', 'BASE_IN'] RETURN x.name"
    answer: [Redwood Shores]
  - ask: From whom did Oracle acquire Rdb?
    cypher: "MATCH ({id: $Oracle})-[a {type: 'ACQUIRE'}]->(y)-[b {type: 'ACQUIRE_FROM'}]->(x) WHERE y.name CONTAINS 'Rdb' AND a.fact_id = b.fact_id RETURN x.name"
    answer: [Digital Equipment]
  - ask: When was Farnsworth born?
    cypher: "MATCH ({id: $Farnsworth})-[{type: 'BORN_IN'}]->(x {type: 'time'}) RETURN x.date"
    answer: ["1906-08-19"]
  - ask: When did Farnsworth die?
    cypher: "MATCH ({id: $Farnsworth})-[{type: 'DIE_IN'}]->(x {type: 'time'}) RETURN x.date"
    answer: ["1971-03-11"]
  - ask: Which high school did Farnsworth attend in Provo?
    cypher: "MATCH ({id: $Farnsworth})-[{type: 'ATTEND'}]->(x) WHERE x.name CONTAINS 'School' RETURN x.name"
    answer: [Brigham Young High]
  - ask: What did Farnsworth invent in later life?
    cypher: "MATCH ({id: $Farnsworth})-[{type: 'INVENT'}]->(x) RETURN x.name"
    answer: [" fus"]
  - ask: Where was Winfrey born?
    cypher: "MATCH ({id: $Winfrey})-[{type: 'BORN_IN'}]->(x {type: 'place'}) RETURN x.name"
    answer: [Kosciusko]
  - ask: Who awarded Winfrey the Presidential Medal of Freedom?
    cypher: "MATCH (x)-[{type: 'AWARD'}]->(y)-[{type: 'AWARD_TO'}]->({id: $Winfrey}) WHERE y.name CONTAINS 'Medal of Freedom' RETURN x.name"
    answer: [Obama]
  - ask: Who is Winfrey's mother?
    cypher: "MATCH (x)-[{type: 'BE_MOTHER_OF'}]->({id: $Winfrey}) RETURN x.name"
    answer: [Vernita]
  - ask: Who founded Walmart, and when?
    cypher: "MATCH (x)-[a {type: 'FOUND'}]->({id: $Walmart}) RETURN x.name, a.date"
    answer: [Sam Walton, "1962"]
  - ask: On which exchange was Walmart listed?
    cypher: "MATCH ({id: $Walmart})-[{type: 'LIST_ON'}]->(x) RETURN x.name"
    answer: [New York Stock Exchange]
  - ask: Who controls Walmart?
    cypher: "MATCH (x)-[{type: 'CONTROL'}]->({id: $Walmart}) RETURN x.name"
    answer: [Walton family]
