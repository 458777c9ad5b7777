fortran = meson.get_compiler('fortran')

module_source = configure_file(
  input: [
    'cmplx_roots_sg.f90',
    'parts/all_roots.inc',
    'parts/batches.inc',
    'parts/c_api.inc',
    'parts/c_strings.inc',
    'parts/conversions.inc',
    'parts/images.inc',
    'parts/paper.inc',
    'parts/quad.inc',
    'parts/slices.inc',
    'parts/sorted.inc',
    'parts/sources.inc',
    'parts/text.inc',
  ],
  output: 'cmplx_roots_sg.f90',
  command: [find_program('join_parts.py'), '@OUTPUT@', '@INPUT@'],
  install: installs,
  install_dir: get_option('includedir') / 'cmplx_roots_sg',
)
# Its module has the real one's name, so it is compiled apart. Other compilers than these, Intel's
# among them, give each module a symbol of its own, and would define that one twice.
old_strings = []
if fortran.get_id() in ['gcc', 'llvm-flang']
  old_strings = static_library('strings_1_0', 'strings_1_0.f90', pic: true).extract_all_objects(recursive: false)
endif

module_library = library(
  'cmplx_roots_sg-fortran',
  module_source,
  objects: old_strings,
  dependencies: core_dependency,
  fortran_args: fortran.get_supported_arguments('-fno-fast-math'),
  link_args: fortran.get_id() == 'gcc' ? exact_link_args : [],
  link_language: 'fortran',
  # The core is installed beside it, wherever that is.
  install_rpath: is_windows or not get_option('rpath') ? '' : {'darwin': '@loader_path'}.get(system, '$ORIGIN'),
  version: meson.project_version(),
  soversion: 1,
  install: installs,
)
installed_libraries += module_library
module_dependency = declare_dependency(
  link_with: module_library,
  include_directories: module_library.private_dir_include(),
  dependencies: core_dependency,
)

# A .mod file serves one compiler only, so users of another get the source.
module_dir = get_option('moduledir')
if module_dir == ''
  module_dir = get_option('includedir') / 'cmplx_roots_sg' / fortran.get_id() + '-' + fortran.version().split('.')[0]
endif
if installs
  meson.add_install_script(
    'install_module.py',
    meson.current_build_dir(),
    module_dir,
  )
  install_data(
    'zroots_f90.F90', 'laguer_f90.F90',
    install_dir: get_option('includedir') / 'cmplx_roots_sg',
  )
endif
packages += {
  'name': 'cmplx_roots_sg-fortran',
  'description': 'The Fortran module cmplx_roots_sg',
  'dependency': module_dependency,
  'include': module_dir,
}

foreach suffix, real : zroots_precisions
  shim = static_library(
    'cmplx_roots_sg-zroots-f90' + suffix,
    'laguer_f90.F90',
    'zroots_f90.F90',
    f90_bridge,
    fortran_args: '-DSG_COMPLEX=c_' + real + '_complex',
    cpp_args: library_args + ['-DSG_REAL=' + real],
    include_directories: private_include,
    override_options: library_options,
    pic: true,
    install: installs,
  )
  installed_libraries += shim
  packages += {
    'name': 'cmplx_roots_sg-zroots-f90' + suffix,
    'description': 'ZROOTS and LAGUER for F90 callers, on pairs of ' + real,
    'static': true,
    'dependency': declare_dependency(link_with: shim, dependencies: core_dependency),
  }
endforeach
