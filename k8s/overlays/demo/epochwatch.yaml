kafka:
  servers: kafka:9092
http:
  token-file: /run/secrets/http/token
casters:
  - url: ntrip://caster:2101
    name: demo
    mountpoints: ['*']
