# Events of articles about firms, to read the output of `spacy-sdp events` on.
acquisition:
  - "[Acme](buyer) bought [Zenith](target) for [$5 million](price) in [2019](date)."
  - "[Acme](buyer) acquired [Zenith](target) from [Orbit](seller)."
  - "[Acme](buyer) purchased [Zenith](target)."
  - "[Acme](buyer) took over [Zenith](target)."
appointment:
  - "[Ann Berg](person) was appointed [chief executive](post) in [2019](date)."
  - "[Ann Berg](person) was named [president](post)."
  - "[Ann Berg](person) was elected [chairman](post)."
lawsuit:
  - "[Acme](plaintiff) sued [Zenith](defendant) for [fraud](claim) in [2019](date)."
  - "[Acme](plaintiff) filed a lawsuit against [Zenith](defendant)."
payment:
  - "[Acme](payer) paid [$5 million](sum) to [Zenith](payee) in [2019](date)."
