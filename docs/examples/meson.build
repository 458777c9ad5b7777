examples = {}
foreach name : ['solve', 'light_curve']
  examples += {name: executable(name, name + '.c', dependencies: [core_dependency, math])}
endforeach
