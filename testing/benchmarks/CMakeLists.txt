add_executable(measure measure.c baselines.c)
target_link_libraries(measure PRIVATE mrcm_static mrcm_internal)
