# The simulated network of the `caster` service.
casters:
  - url: ntrip://caster:2101
    name: demo
    mountpoints: ['*']
