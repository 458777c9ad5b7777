foreach name : ['solve', 'light_curve']
  executable(name, name + '.c', dependencies: [core_dependency, math])
endforeach
