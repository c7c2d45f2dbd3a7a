# ParaView 6, and what the plugin needs to be built and tested against it. `./bootstrap.sh paraview6` uses this file.
name: mrcm-paraview6
channels:
  - conda-forge
dependencies:
  - paraview=6.0.1
  - vtk-io-ffmpeg  # VTK's CMake files refer to it
  # ParaView's own needs, for a mirror on which it has to be installed by itself
  - python=3.13
  - vtk-base=9.5.2
  - numpy<2.4  # ParaView's Programmable Filter uses a function that 2.4 has dropped
  - matplotlib-base
  - libcurl
  - libegl
  - libharu=2.4.5
  - libprotobuf=6.31.1
  - libzip
  # Tools
  - gcc_linux-64=14
  - gxx_linux-64=14
  - cmake
  - ninja
  - libxslt
  # Headers that VTK's CMake files look for
  - eigen
  - expat
  - libboost-headers
  - libgl-devel
  - liblzma-devel
  - libopengl-devel
  - libxml2-devel
  - tbb-devel
  - zlib
  # The core
  - hdf5=*=nompi*
  - libiconv
  - liblapacke
  - openblas
  - suitesparse
  # The tests
  - h5py
  - pytest
  - scipy
