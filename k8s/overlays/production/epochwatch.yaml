kafka:
  servers: kafka.example.org:9092
http:
  token-file: /run/secrets/http/token
casters:
  - url: ntrips://caster.example.org
    user: monitor
    password-file: /run/secrets/casters/main
    mountpoints: ['*']
