private_include = [public_include, include_directories('.')]

# The error bounds count roundings, so the compiler may fuse and reorder nothing. Without
# exceptions and RTTI the library needs no C++ runtime.
library_args = [
  '-fno-fast-math', '-ffp-contract=off', '-fno-math-errno', '-fno-exceptions', '-fno-rtti',
]
# Left to itself, the compiler pairs real and imaginary parts, and the shuffles cost more than it saves.
library_args += cpp.get_supported_arguments('-fno-tree-slp-vectorize')
# GCC would spend a fifth of the build on following loads back through the long, inlined kernels.
library_args += cpp.get_supported_arguments('--param=sccvn-max-alias-queries-per-access=100')
library_options = ['cpp_std=c++17']
# A subproject inherits its parent's build type, and Meson's default would make this far slower.
if meson.is_subproject() and get_option('optimization') in ['0', 'g']
  library_options += 'optimization=3'
endif

# Compiled once for each instruction set.
kernel_sources = files(
  'batch/batch.cpp',
  'batch/isolation.cpp',
  'batch/path.cpp',
  'batch/pipeline.cpp',
  'batch/polys_in_lanes.cpp',
  'batch/real_lanes.cpp',
  'batch/stages.cpp',
  'disc/discs.cpp',
  'disc/multipole.cpp',
  'disc/nearby.cpp',
  'disc/rim.cpp',
  'disc/rings.cpp',
  'disc/sampler.cpp',
  'disc/single.cpp',
  'lens/binary/images.cpp',
  'lens/binary/in_lanes.cpp',
  'lens/careful.cpp',
  'lens/caustics/caustics.cpp',
  'lens/model.cpp',
  'lens/multiple/in_lanes.cpp',
  'scene/far.cpp',
  'scene/hexadecapole.cpp',
  'scene/scene.cpp',
  'solve/chebyshev/aberth.cpp',
  'solve/chebyshev/starts.cpp',
  'solve/fast/aberth.cpp',
  'solve/fast/middle_degree.cpp',
  'solve/fast/plain.cpp',
  'solve/fast/real_factors.cpp',
  'solve/form/form.cpp',
  'solve/form/places.cpp',
  'solve/quad/polish.cpp',
  'solve/quintic.cpp',
  'solve/sure/census.cpp',
  'solve/sure/clusters.cpp',
  'solve/sure/enclose.cpp',
  'solve/sure/sure.cpp',
  'solve/sure/wide_points.cpp',
  'solve/sure/wide_poly.cpp',
)

# The same, but they have no lanes, and so build sooner without the precompiled header.
scalar_sources = files(
  'arith/wide_horner.cpp',
  'dispatch/kernels.cpp',
  'iterate/single_root.cpp',
  'lens/binary/limits.cpp',
  'lens/caustics/outline.cpp',
  'lens/caustics/survey.cpp',
  'scene/layout.cpp',
  'solve/all_roots.cpp',
  'solve/chebyshev/chebyshev.cpp',
  'solve/closed.cpp',
  'solve/distinct.cpp',
  'solve/fast/polygon.cpp',
  'solve/form/merger.cpp',
  'solve/form/separation.cpp',
  'solve/quad/binary128.cpp',
  'solve/quad/quad.cpp',
  'solve/real_roots.cpp',
  'solve/sorted.cpp',
)

# The same. With only 16 registers, its polish spills less if GCC schedules for that.
crowded_sources = files('solve/fast/low_degree.cpp')
crowded_args = cpp.get_id() == 'gcc' ? ['-fschedule-insns', '-fsched-pressure'] : []

# Compiled once, for the baseline.
front_sources = files(
  'api/all_roots.cpp',
  'api/arithmetic.cpp',
  'api/f77.cpp',
  'api/five_points.cpp',
  'api/lens.cpp',
  'api/library.cpp',
  'api/multilens.cpp',
  'api/one_root.cpp',
  'api/real_roots.cpp',
  'batch/stitch.cpp',
  'disc/rules.cpp',
  'dispatch/chunks.cpp',
  'dispatch/host_openmp.cpp',
  'dispatch/quota.cpp',
  'dispatch/select.cpp',
  'dispatch/system_thread.cpp',
  'dispatch/team.cpp',
)

# Every feature named here must be tested for in dispatch/cpu.hpp.
instruction_sets = {'baseline': []}
# GCC on Windows does not align the stack for wide registers, so the assembler must not assume it.
unaligned = is_windows and cpp.get_id() == 'gcc' ? ['-Wa,-muse-unaligned-vector-move'] : []
if xsimd.found() and host_machine.cpu_family() == 'x86_64' and cpp.has_multi_arguments(unaligned)
  avx2_args = ['-DSG_USE_XSIMD', '-mavx2', '-mfma'] + unaligned
  avx512_args = ['-mavx512f', '-mavx512cd', '-mavx512dq', '-mavx512vl']
  instruction_sets = {'baseline': ['-DSG_USE_XSIMD'], 'avx2': avx2_args}
  if get_option('avx512').require(cpp.has_multi_arguments(avx512_args)).allowed()
    # GCC 12 warns of the deliberately undefined operands inside its own AVX-512 intrinsics, and a
    # precompiled header forgets pragmas.
    avx512_args += cpp.get_id() == 'gcc' ? ['-Wno-uninitialized', '-Wno-maybe-uninitialized'] : []
    instruction_sets += {'avx512': avx2_args + avx512_args}
  endif
elif xsimd.found() and host_machine.cpu_family() == 'aarch64'
  instruction_sets += {'neon': ['-DSG_USE_XSIMD']}
endif

no_simd = 'This build has no SIMD kernels, so its batches and light curves are 3 to 7 times slower. '
if not xsimd.found()
  warning(no_simd + 'Install xsimd 8.1 or later (libxsimd-dev on Debian), and configure with -Dxsimd=enabled.')
elif instruction_sets.keys().length() == 1
  warning(no_simd + 'They need x86-64 or 64-bit Arm, and on Windows an assembler from binutils 2.38 or later.')
endif

if get_option('kernels') == 'native'
  assert(not meson.is_cross_build(), '-Dkernels=native builds for this machine, so a cross build cannot use it.')
  best = 'neon' in instruction_sets ? 'neon' : 'baseline'
  foreach name : ['avx2', 'avx512']
    probe = '#include "dispatch/cpu.hpp"\nint main() { return sg::has_@0@() ? 0 : 1; }'.format(name)
    if name in instruction_sets and cpp.run(probe, include_directories: private_include, name: name).returncode() == 0
      best = name
    endif
  endforeach
  instruction_sets = {best: instruction_sets[best]}
  # The front calls the baseline's copies of these.
  front_sources += best == 'baseline' ? [] : files('solve/form/places.cpp', 'solve/form/separation.cpp')
elif 'avx512' in instruction_sets
  instruction_sets += {'avx512': instruction_sets['avx512'] + ['-DSG_SEARCH_ISA=avx2']}
endif

kernel_options = {
  'include_directories': private_include,
  'dependencies': xsimd,
  'override_options': library_options,
  'gnu_symbol_visibility': 'inlineshidden',
  'pic': true,
}
kernel_libraries = {}
kernel_objects = []
front_args = threads.found() ? ['-DSG_THREADS'] : []
foreach name, args : instruction_sets
  own_args = library_args + args + ['-DSG_ISA=' + name]
  sources = kernel_sources + crowded_sources
  scalars = static_library('scalars_' + name, scalar_sources, cpp_args: own_args, kwargs: kernel_options)
  objects = [scalars.extract_all_objects(recursive: false)]
  if name == 'avx2' and crowded_args.length() > 0
    sources = kernel_sources
    objects += static_library('crowded', crowded_sources, cpp_args: own_args + crowded_args, kwargs: kernel_options).extract_all_objects(recursive: false)
  endif
  kernels = static_library(
    'kernels_' + name,
    sources,
    objects: objects,
    cpp_args: own_args,
    cpp_pch: 'lanes/pch/precompiled.hpp',
    kwargs: kernel_options,
  )
  kernel_libraries += {name: kernels}
  kernel_objects += kernels.extract_all_objects(recursive: true)
  front_args += '-DSG_HAVE_' + name.to_upper()
endforeach

# ELF linkers read the list of exports as it is. Mach-O and PE have no versions, and want plain lists.
exports = meson.current_source_dir() / 'api/exports.map'
export_args = ['-Wl,--version-script=' + exports] + cpp.get_supported_link_arguments('-Wl,-Bsymbolic-functions')
if is_windows or system == 'darwin'
  names = is_windows ? ['EXPORTS'] : []
  foreach line : fs.read(exports).split('\n')
    if line.startswith('    ') and not line.contains('*')
      names += (is_windows ? '' : '_') + line.strip().strip(';')
    endif
  endforeach
  configure_file(input: 'api/exports.in', output: 'exports.def', configuration: {'names': '\n'.join(names)})
  list = meson.current_build_dir() / 'exports.def'
  export_args = is_windows ? [list] : ['-Wl,-exported_symbols_list,' + list]
endif

core = library(
  'cmplx_roots_sg',
  front_sources,
  objects: kernel_objects,
  cpp_args: library_args + front_args,
  include_directories: private_include,
  dependencies: [math, threads],
  override_options: library_options,
  gnu_symbol_visibility: 'inlineshidden',
  link_args: export_args + exact_link_args,
  link_depends: exports,
  version: meson.project_version(),
  soversion: 1,
  install: installs,
)

installed_libraries = [core]
core_dependency = declare_dependency(link_with: core, include_directories: public_include)
packages += {
  'name': 'cmplx_roots_sg',
  'description': 'Roots of complex polynomials, and microlensing (Skowron & Gould 2012)',
  'dependency': core_dependency,
  'requires': '',
  'static_needs': ['-lm'] + (threads.found() and not is_windows ? ['-pthread'] : []),
  'include': get_option('includedir'),
}

# ZROOTS: one static library for each precision, with each routine in an object of its own.
zroots_precisions = {'': 'float', '-double': 'double'}
zroots_libraries = {}
foreach suffix, real : zroots_precisions
  shim = static_library(
    'cmplx_roots_sg-zroots' + suffix,
    'api/zroots/laguer_c.cpp',
    'api/zroots/laguer_f77.cpp',
    'api/zroots/zroots_c.cpp',
    'api/zroots/zroots_f77.cpp',
    cpp_args: library_args + ['-DSG_REAL=' + real],
    include_directories: private_include,
    override_options: library_options,
    gnu_symbol_visibility: 'inlineshidden',
    pic: true,
    install: installs,
  )
  installed_libraries += shim
  zroots_libraries += {real: shim}
  packages += {
    'name': 'cmplx_roots_sg-zroots' + suffix,
    'description': 'ZROOTS and LAGUER for F77 and C callers, on pairs of ' + real,
    'static': true,
    'dependency': declare_dependency(link_with: shim, dependencies: core_dependency),
  }
endforeach
if cpp.get_define('CMPLX_HAS_QUAD', prefix: '#include <cmplx_roots_sg.h>', include_directories: public_include) == '1'
  shim = static_library(
    'cmplx_roots_sg-zroots-quad',
    'api/zroots/laguer_quad.cpp',
    'api/zroots/zroots_quad.cpp',
    cpp_args: library_args,
    include_directories: private_include,
    override_options: library_options,
    gnu_symbol_visibility: 'inlineshidden',
    pic: true,
    install: installs,
  )
  installed_libraries += shim
  packages += {
    'name': 'cmplx_roots_sg-zroots-quad',
    'description': 'ZROOTS and LAGUER for F77 callers, on COMPLEX*32',
    'static': true,
    'dependency': declare_dependency(link_with: shim, dependencies: core_dependency),
  }
endif
f90_bridge = files('api/zroots/f90_bridge.cpp')
