set(mm ${PROJECT_SOURCE_DIR}/plugins/trainers/mm)
yomi_add_test(mm SOURCES ${mm}/contests.c ${mm}/fit.c INCLUDES ${mm})
