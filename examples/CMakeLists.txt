# Also builds alone, against an installed libmrcm.
if(NOT TARGET MRCM::mrcm)
  cmake_minimum_required(VERSION 3.22)
  project(FiveSpot LANGUAGES C)
  find_package(MRCM 1 REQUIRED)
endif()

add_executable(five_spot five_spot.c)
target_link_libraries(five_spot PRIVATE MRCM::mrcm)
