"""Sentences for generated stories. The corpora have few firms, and few names that are new words.

A and B are people, P two people together, G a group, H several things, O and Q organizations, L and
M places, W a product, T a year and X a firm without a name. After a dot, `o` asks for an object,
`s` for a possessive, `n` for a name, and `c` for a place as subject.
"""

TEMPLATES = """
{A} founded {O.o} in {T}.
{A} started {O.o} with {B.o}.
{A} set up {O.o} in {L}.
{A} co-founded {O.o} and ran {O.o} until {T}.
{A} joined {O.o} as an engineer.
{A} joined {O.o} in {T}.
{A} left {O.o} after six years.
{A} works at {O.o}.
{A} worked for {O.o} in {L}.
{A} runs {O.o}.
{A} has led {O.o} since {T}.
{A} owns a third of {O.o}.
{A} sold {O.o} to {Q.n}.
{A} sold {O.o} in {T}.
{A} later sold {O.o}.
{A} bought {O.o} for $4 million.
{A} sued {O.o} for damages.
{A} resigned from {O.o} last week.
{A} invested {A.s} savings in {O.o}.
{A} sold {A.s} shares in {O.o}.
{A} moved {O.o} to {L}.
{A} closed {O.o} and retired.
{A} will chair {O.s} board.
{A} was hired by {O.o} in {T}.
{A} was born in {L} in {T}.
{A} grew up in {L}, where {A.s} father kept a shop.
{A} moved to {L} in {T}.
{A} lives in {L} with {A.s} family.
{A} studied law in {L}.
{A} travelled from {L} to {M}.
{A} died in {L} at the age of 80.
{A} won a prize for {A.s} work.
{A} published {A.s} first book in {T}.
{A} discovered a new method.
{A} denied the charges.
{A} said that {A} would appeal.
{A} did not sign the agreement.
{A} designed {W}.
{A} met {B.o} in {L}.
{A} hired {B.o} as {A.s} assistant.
{A} thanked {B.o} for {B.s} help.
{A} wrote to {B.o} about the plan.
{A} succeeded {B.o} as director.
{A} called {B.o} on Monday.
{A} gave {B.o} the keys.
{A} admired {B.s} work.
{A} paid {B.o}.
{A} told {B.o} that {O} had lost money.
In {T}, {A} became a professor.
Two years later, {A} returned to {L}.
After the war {A} taught mathematics.
When {O} failed, {A} lost {A.s} job.
The police arrested {A.o} in {L}.
The board dismissed {A.o}.
Critics praised {A.s} designs.
{A.s} lawyer declined to comment.
{A} may end the contract if {A} gives notice.
{A} must pay {B.o} before {A} leaves.
{A} shall keep {A.s} records for a year.
{A} is not liable unless {A} was negligent.
{A} was accused of fraud, which {A} denied.
{O} may charge a fee if {O} has warned {A.o}.
{O.s} takeover of {Q.o} was approved.
{O.s} offer for {Q.o} failed.
{O.s} auditors found errors.
{O.s} founder retired in {T}.
{O} hired {A.o} in {T}.
{O} appointed {A.o} as {O.s} chief executive.
{O} fired {A.o} in March.
{O} opened a factory in {L}.
{O} closed {O.s} plant in {L}.
{O} moved {O.s} headquarters to {L}.
{O} acquired {Q.o} in {T}.
{O} bought {Q.o} for $2 billion.
{O} agreed to buy {Q.o}.
{O} merged with {Q.o}.
{O} bought {Q.o} in {T}.
{O} took over {Q.o} last year.
{O} invested in {Q.o}.
{O} sued {Q.o} over patents.
{O} supplies parts to {Q.o}.
{O} signed a contract with {Q.o}.
{O} reported a loss on Tuesday.
{O} said {O} would cut 200 jobs.
{O} announced that {O} had raised prices.
{O} raised {O.s} forecast.
{O} expects {O.s} sales to grow.
{O} went public in {T}.
{O} went bankrupt.
{O} grew quickly.
{O} denied any wrongdoing.
{O} did not pay {O.s} suppliers.
{O} must notify {O.s} customers.
{O} plans to expand.
{O} released {W} in {T}.
{O} recalled {W} last year.
Last year {O} paid a dividend.
Shares of {O.o} fell 5%.
Regulators fined {O.o} $3 million.
The court ordered {O.o} to pay.
A spokesman for {O.o} declined to comment.
{O.s} revenue doubled.
{O.s} profits rose by 12%.
{L.c} has 40,000 inhabitants.
{L.c} lies on the coast.
{L.c} is known for {L.s} harbour.
{A} also advises {X}.
{A} later joined {X}.
{O} bought {X} in {T}.
{O} lost customers to {X}.
{O} offered to buy {X}.
{X} made an offer.
{P} moved to {L} in {T}.
{P} rented a flat.
{P} married in {T}.
{P} founded {O.o}.
{P} sold {P.s} house.
{P} wrote a book about {L}.
{P} have two children.
{P} met at university.
{P} said that {P} would appeal.
{P} opened a shop near {P.s} home.
{O} hired {P.o} in {T}.
The police questioned {P.o}.
{G} collect {H.o} and check {H.o}.
{G} read {H.o} before {G} sign {H.o}.
{G} must keep {H.o} for a year.
{G} lost {G.s} jobs.
{G} said that {G} had not seen {H.o}.
{O} thanked {G.o} for {G.s} patience.
{A} found {H.o} and sent {H.o} to {G.o}.
{H} were printed in {L}.
It rained all day.
It is snowing in {L}.
It was too late.
It is unclear whether {O} will survive.
It seems that {A} was right.
It is hard to find good staff.
It turned out that the figures were wrong.
""".strip().splitlines()

# After a sentence with two firms, a reader cannot tell which of them these are about.
OF_EITHER_FIRM = """
{O} was founded by {A.o}.
{O} was founded in {L} in {T}.
{O} was started by three students.
{O} is based in {L}.
{O} makes batteries.
{O} sells software to hospitals.
{O} builds ships in {L}.
{O} employs 300 people.
{O} has offices in {L} and in {M}.
{O} had large debts.
{O} is known for {O.s} toys.
""".strip().splitlines()
