# Twelve of Re-DocRED's relations, under Wikidata's names for them.
P19:  # place of birth
  - "[Ann Berg](head) was born in [Oslo](tail)."
P20:  # place of death
  - "[Ann Berg](head) died in [Oslo](tail)."
P26:  # spouse
  - "[Ann Berg](head) married [Carl Weiss](tail)."
  - "[Ann Berg](head) was married to [Carl Weiss](tail)."
  - "[Ann Berg](head) is the wife of [Carl Weiss](tail)."
  - "[Carl Weiss](head) is the husband of [Ann Berg](tail)."
P57:  # director
  - "[Ann Berg](tail) directed [Casablanca](head)."
P69:  # educated at
  - "[Ann Berg](head) studied at [Yale University](tail)."
  - "[Ann Berg](head) graduated from [Yale University](tail)."
  - "[Ann Berg](head) was educated at [Yale University](tail)."
  - "[Ann Berg](head) attended [Yale University](tail)."
P112:  # founder
  - "[Ann Berg](tail) founded [Acme](head)."
  - "[Ann Berg](tail) established [Acme](head)."
  - "[Ann Berg](tail) formed [Acme](head)."
P159:  # headquarters
  - "[Acme](head) is based in [Oslo](tail)."
  - "[Acme](head) is headquartered in [Oslo](tail)."
  - "[Acme](head)'s headquarters are in [Oslo](tail)."
P178:  # developer
  - "[Acme](tail) developed [Tetris](head)."
P569:  # date of birth
  - "[Ann Berg](head) was born on [March 4, 1920](tail)."
P570:  # date of death
  - "[Ann Berg](head) died on [May 9, 1999](tail)."
P571:  # inception
  - "[Acme](head) was founded in [1994](tail)."
  - "[Acme](head) was established in [1994](tail)."
  - "[Acme](head) was formed in [1994](tail)."
  - "[Acme](head) was created in [1994](tail)."
P577:  # publication date
  - "[Casablanca](head) was released in [1942](tail)."
  - "[Ulysses](head) was published in [1922](tail)."
  - "[Casablanca](head) is a [1942](tail) film."
  - "[Thriller](head) is a [1982](tail) album."
