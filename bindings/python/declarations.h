/* What cffi needs of spherewarp.h. Generated from it by `make bindings`. */
/* clang-format off */
typedef struct spherewarp_analysis spherewarp_analysis;
typedef struct spherewarp_boundaries spherewarp_boundaries;
typedef struct spherewarp_data spherewarp_data;
typedef struct spherewarp_flow spherewarp_flow;
typedef struct spherewarp_hyperwarp spherewarp_hyperwarp;
typedef struct spherewarp_images spherewarp_images;
typedef struct spherewarp_model spherewarp_model;
typedef struct spherewarp_observations spherewarp_observations;
typedef struct spherewarp_options spherewarp_options;
typedef struct spherewarp_table spherewarp_table;
typedef struct spherewarp_warp spherewarp_warp;
typedef int32_t spherewarp_status;
typedef int32_t (*spherewarp_progress)(double fraction, void *context);
#define SPHEREWARP_MAX_DEGREE 64
#define SPHEREWARP_MAX_FIELD_DEGREE 1023
#define SPHEREWARP_MAX_HARMONIC_DEGREE 10
#define SPHEREWARP_MAX_STAGES 100000
#define SPHEREWARP_MAX_COEFFICIENTS 16777216
#define SPHEREWARP_MAX_ROWS 2147483647
#define SPHEREWARP_MAX_SMOOTHER_PAIRS 10000000
#define SPHEREWARP_MAX_ITERATIONS 50000
#define SPHEREWARP_MAX_TUNING_FITS 1000000
#define SPHEREWARP_MAX_THREADS 256
#define SPHEREWARP_MAX_FILE_BYTES 1073741824
#define SPHEREWARP_MAX_FLOW_STEPS 1000000
#define SPHEREWARP_MAX_FLOW_COEFFICIENTS 128000000
#define SPHEREWARP_MAX_FLOW_LAYERS 256
#define SPHEREWARP_MAX_FLOW_ZOOM 100000
#define SPHEREWARP_MAX_FLOW_TABLE_BYTES 805306368
#define SPHEREWARP_MAX_OBSERVATIONS 4000000
#define SPHEREWARP_MAX_SETS 64
#define SPHEREWARP_MAX_COVARIATES 4
#define SPHEREWARP_MAX_NAME_BYTES 255
#define SPHEREWARP_MAX_LENGTHS 24
#define SPHEREWARP_MAX_FLOW_TIMES 100000
#define SPHEREWARP_MAX_BOUNDARY_POINTS 1000000
#define SPHEREWARP_MAX_MEMBERS 10000
#define SPHEREWARP_MAX_NOWCAST_WIDTHS 20
#define SPHEREWARP_MAX_DIMENSION 16
#define SPHEREWARP_MAX_HYPERSPHERE_DEGREE 32
#define SPHEREWARP_MAX_HYPERSPHERE_KERNELS 1024
#define SPHEREWARP_MAX_HYPERSPHERE_WORK 1048576
#define SPHEREWARP_OK 0
#define SPHEREWARP_ERROR_INVALID_ARGUMENT 1
#define SPHEREWARP_ERROR_INVALID_DATA 2
#define SPHEREWARP_ERROR_NOT_INVERTIBLE 3
#define SPHEREWARP_ERROR_UNAVAILABLE 4
#define SPHEREWARP_ERROR_LIMIT_EXCEEDED 5
#define SPHEREWARP_ERROR_OUT_OF_MEMORY 6
#define SPHEREWARP_ERROR_CANCELLED 7
#define SPHEREWARP_ERROR_IO 8
#define SPHEREWARP_ERROR_BAD_FORMAT 9
#define SPHEREWARP_ERROR_NEWER_FORMAT 10
#define SPHEREWARP_ERROR_BUFFER_TOO_SMALL 11
#define SPHEREWARP_ERROR_INTERNAL 12
#define SPHEREWARP_MODEL_ROTATION 0
#define SPHEREWARP_MODEL_PROJECTIVE 1
#define SPHEREWARP_MODEL_MOBIUS 2
#define SPHEREWARP_MODEL_LOCAL_LINEAR 3
#define SPHEREWARP_MODEL_PENALIZED 4
#define SPHEREWARP_MODEL_AUTO 5
#define SPHEREWARP_MODEL_HARMONIC 6
#define SPHEREWARP_MODEL_REGIONS 7
#define SPHEREWARP_MODEL_REGISTRATION 8
#define SPHEREWARP_WARNING_NOT_CONVERGED 1
#define SPHEREWARP_WARNING_NOT_UNIQUE 2
#define SPHEREWARP_WARNING_DISTORTED 4
#define SPHEREWARP_WARNING_GRID_EDGE 8
#define SPHEREWARP_WARNING_DEGREE_TOO_LOW 16
#define SPHEREWARP_WARNING_POOR_FIT 32
#define SPHEREWARP_WARNING_FEW_PAIRS 64
#define SPHEREWARP_WARNING_UNEVEN_WEIGHTS 128
#define SPHEREWARP_WARNING_FOLDING 256
#define SPHEREWARP_WARNING_OUTLIERS 512
#define SPHEREWARP_WARNING_ROWS_DOUBTED 1024
#define SPHEREWARP_WARNING_MISFIT 2048
#define SPHEREWARP_WARNING_NO_ASSOCIATION 4096
#define SPHEREWARP_WARNING_MIRRORED 8192
#define SPHEREWARP_WARNING_SPATIAL_CORRELATION 16384
#define SPHEREWARP_VALUE_OBJECTIVE 0
#define SPHEREWARP_VALUE_ROUGHNESS 1
#define SPHEREWARP_VALUE_TRAINING_ERROR 2
#define SPHEREWARP_VALUE_CONCENTRATION 3
#define SPHEREWARP_VALUE_ITERATIONS 4
#define SPHEREWARP_VALUE_ROWS_USED 5
#define SPHEREWARP_VALUE_ROWS_LEFT_OUT 6
#define SPHEREWARP_VALUE_LOG_LIKELIHOOD 7
#define SPHEREWARP_VALUE_LAMBDA 8
#define SPHEREWARP_VALUE_DEGREE 9
#define SPHEREWARP_VALUE_PENALTY 10
#define SPHEREWARP_VALUE_DEGREES_OF_FREEDOM 11
#define SPHEREWARP_VALUE_LOG_MARGINAL_LIKELIHOOD 12
#define SPHEREWARP_VALUE_DURATION 13
#define SPHEREWARP_VALUE_RADIUS 14
#define SPHEREWARP_VALUE_POLE_LONGITUDE 15
#define SPHEREWARP_VALUE_POLE_LATITUDE 16
#define SPHEREWARP_VALUE_ROTATION_ANGLE 17
#define SPHEREWARP_VALUE_BANDWIDTH 18
#define SPHEREWARP_VALUE_VALIDATION_ERROR 19
#define SPHEREWARP_VALUE_ANALYSED 20
#define SPHEREWARP_VALUE_RESIDUAL_DEGREES_OF_FREEDOM 21
#define SPHEREWARP_VALUE_SIGMA 22
#define SPHEREWARP_VALUE_LIKELIHOOD_PARAMETERS 23
#define SPHEREWARP_VALUE_AIC 24
#define SPHEREWARP_VALUE_CHI_SQUARE 25
#define SPHEREWARP_VALUE_REDUCED_CHI_SQUARE 26
#define SPHEREWARP_VALUE_ROWS_DOUBTED 27
#define SPHEREWARP_VALUE_REFLECTED 28
#define SPHEREWARP_VALUE_RIGID_PROBABILITY 29
#define SPHEREWARP_VALUE_ASSOCIATION_P_VALUE 30
#define SPHEREWARP_VALUE_SPATIAL_P_VALUE 31
#define SPHEREWARP_VALUE_ELLIPSOID 32
#define SPHEREWARP_VALUE_SECOND_ORDER_LAMBDA 33
#define SPHEREWARP_VALUE_SECOND_ORDER_ROUGHNESS 34
#define SPHEREWARP_VALUE_CORRELATION 35
#define SPHEREWARP_VALUE_CORRELATION_BEFORE 36
#define SPHEREWARP_VALUE_DIFFERENCE 37
#define SPHEREWARP_VALUE_DIFFERENCE_BEFORE 38
#define SPHEREWARP_VALUE_DISPLACEMENT 39
#define SPHEREWARP_ARRAY_TRACE 0
#define SPHEREWARP_ARRAY_PARAMETERS 1
#define SPHEREWARP_ARRAY_TUNING_LAMBDA 2
#define SPHEREWARP_ARRAY_TUNING_DEGREE 3
#define SPHEREWARP_ARRAY_TUNING_ERROR 4
#define SPHEREWARP_ARRAY_TUNING_STANDARD_ERROR 5
#define SPHEREWARP_ARRAY_DIVERGENT_POWER 6
#define SPHEREWARP_ARRAY_ROTATIONAL_POWER 7
#define SPHEREWARP_ARRAY_DOUBTED_ROWS 8
#define SPHEREWARP_ARRAY_OUTLIER_ROWS 9
#define SPHEREWARP_ARRAY_REGIONS 10
#define SPHEREWARP_ARRAY_TUNING_SECOND_ORDER 11
#define SPHEREWARP_STOP_CONVERGED 0
#define SPHEREWARP_STOP_ITERATION_LIMIT 1
#define SPHEREWARP_STOP_STALLED 2
#define SPHEREWARP_STOP_SIZE_LIMIT 3
#define SPHEREWARP_SOLVER_GAUSS_NEWTON 0
#define SPHEREWARP_SOLVER_GRADIENT_ASCENT 1
#define SPHEREWARP_VARIANCE_MODEL 0
#define SPHEREWARP_VARIANCE_RESCALED 1
#define SPHEREWARP_VARIANCE_SANDWICH 2
#define SPHEREWARP_VARIANCE_SPATIAL 3
#define SPHEREWARP_PARAMETRIC_ROTATION 0
#define SPHEREWARP_PARAMETRIC_PROJECTIVE 1
#define SPHEREWARP_PARAMETRIC_MOBIUS 2
#define SPHEREWARP_CHOICE_DEGREE 0
#define SPHEREWARP_CHOICE_ZOOM 1
#define SPHEREWARP_CHOICE_ZOOM_LONGITUDE 2
#define SPHEREWARP_CHOICE_ZOOM_LATITUDE 3
#define SPHEREWARP_CHOICE_SMOOTHNESS 4
#define SPHEREWARP_CHOICE_OFFSET 5
#define SPHEREWARP_CHOICE_DIVERGENT_SCALE 6
#define SPHEREWARP_CHOICE_ROTATIONAL_SCALE 7
#define SPHEREWARP_CHOICE_MOBIUS_SCALE 8
#define SPHEREWARP_CHOICE_ZONAL_SCALE 9
#define SPHEREWARP_CHOICE_NOISE 10
#define SPHEREWARP_CHOICE_MOBIUS_BASE 11
#define SPHEREWARP_CHOICE_TRAVEL_RATE 12
#define SPHEREWARP_CHOICE_OVERTONE_SCALE 13
#define SPHEREWARP_DIAGNOSTIC_LEVERAGE 0
#define SPHEREWARP_DIAGNOSTIC_COOK_DISTANCE 1
#define SPHEREWARP_DIAGNOSTIC_P_VALUE 2
#define SPHEREWARP_PARAMETER_ESTIMATE 0
#define SPHEREWARP_PARAMETER_STANDARD_ERROR 1
#define SPHEREWARP_PARAMETER_STATISTIC 2
#define SPHEREWARP_PARAMETER_P_VALUE 3
#define SPHEREWARP_PARAMETER_LOWER 4
#define SPHEREWARP_PARAMETER_UPPER 5
#define SPHEREWARP_POLE_LONGITUDE 0
#define SPHEREWARP_POLE_LATITUDE 1
#define SPHEREWARP_POLE_RATE 2
#define SPHEREWARP_POLE_RATE_STANDARD_ERROR 3
#define SPHEREWARP_POLE_RATE_LOWER 4
#define SPHEREWARP_POLE_RATE_UPPER 5
#define SPHEREWARP_POLE_MAJOR 6
#define SPHEREWARP_POLE_MINOR 7
#define SPHEREWARP_POLE_AZIMUTH 8
#define SPHEREWARP_POLE_REGION_MAJOR 9
#define SPHEREWARP_POLE_REGION_MIDDLE 10
#define SPHEREWARP_POLE_REGION_MINOR 11
#define SPHEREWARP_SLIP_LONGITUDE 0
#define SPHEREWARP_SLIP_LATITUDE 1
#define SPHEREWARP_SLIP_STRIKE 2
#define SPHEREWARP_SLIP_LEFT 3
#define SPHEREWARP_SLIP_RIGHT 4
#define SPHEREWARP_SLIP_RIGHT_LATERAL 5
#define SPHEREWARP_SLIP_OPENING 6
#define SPHEREWARP_SLIP_RIGHT_LATERAL_ERROR 7
#define SPHEREWARP_SLIP_OPENING_ERROR 8
#define SPHEREWARP_SLIP_CORRELATION 9
#define SPHEREWARP_TARGET_MEAN 0
#define SPHEREWARP_TARGET_OBSERVATION 1
#define SPHEREWARP_ELLIPSOID_SPHERE 0
#define SPHEREWARP_ELLIPSOID_WGS84 1
#define SPHEREWARP_ELLIPSOID_GRS80 2
#define SPHEREWARP_STRAIN_EAST 0
#define SPHEREWARP_STRAIN_CROSS 1
#define SPHEREWARP_STRAIN_NORTH 2
#define SPHEREWARP_STRAIN_ROTATION 3
#define SPHEREWARP_STRAIN_DILATATION 4
#define SPHEREWARP_STRAIN_MAX_SHEAR 5
#define SPHEREWARP_STRAIN_GREATEST 6
#define SPHEREWARP_STRAIN_LEAST 7
#define SPHEREWARP_STRAIN_AZIMUTH 8
#define SPHEREWARP_STRAIN_MAGNITUDE 9
#define SPHEREWARP_STAGE_ORTHOGONAL 0
#define SPHEREWARP_STAGE_PROJECTIVE 1
#define SPHEREWARP_STAGE_MOBIUS 2
#define SPHEREWARP_STAGE_TWIST 3
#define SPHEREWARP_STAGE_FIELD 4
#define SPHEREWARP_STAGE_INVERSE_FIELD 5
#define SPHEREWARP_STAGE_FLOW 6
#define SPHEREWARP_STAGE_INVERSE_FLOW 7
#define SPHEREWARP_STAGE_LAYERED_FLOW 8
#define SPHEREWARP_STAGE_INVERSE_LAYERED_FLOW 9
#define SPHEREWARP_PENALTY_R 0
#define SPHEREWARP_PENALTY_Q 1
#define SPHEREWARP_PENALTY_SECOND_ORDER 2
#define SPHEREWARP_PURPOSE_ANALYSIS 0
#define SPHEREWARP_PURPOSE_FIT 1
#define SPHEREWARP_PURPOSE_GRID 2
#define SPHEREWARP_PURPOSE_PLACES 3
#define SPHEREWARP_PURPOSE_QUERY 4
#define SPHEREWARP_PURPOSE_VELOCITY 5
#define SPHEREWARP_ROLE_LON 0
#define SPHEREWARP_ROLE_LAT 1
#define SPHEREWARP_ROLE_U 2
#define SPHEREWARP_ROLE_V 3
#define SPHEREWARP_ROLE_SPEED 4
#define SPHEREWARP_ROLE_DIRECTION 5
#define SPHEREWARP_ROLE_TO_DIRECTION 6
#define SPHEREWARP_ROLE_RADIAL 7
#define SPHEREWARP_ROLE_BEARING 8
#define SPHEREWARP_ROLE_VALUE 9
#define SPHEREWARP_ROLE_TIME 10
#define SPHEREWARP_ROLE_PRESSURE 11
#define SPHEREWARP_ROLE_HEIGHT 12
#define SPHEREWARP_ROLE_DEPTH 13
#define SPHEREWARP_ROLE_STATION 14
#define SPHEREWARP_ROLE_SIGMA_U 15
#define SPHEREWARP_ROLE_SIGMA_V 16
#define SPHEREWARP_ROLE_CORRELATION 17
#define SPHEREWARP_ROLE_BACKGROUND_U 18
#define SPHEREWARP_ROLE_BACKGROUND_V 19
#define SPHEREWARP_ROLE_SIGMA 20
#define SPHEREWARP_ROLE_BACKGROUND 21
#define SPHEREWARP_ROLE_WEIGHTS 22
#define SPHEREWARP_ROLE_COVARIATE 23
#define SPHEREWARP_ROLE_ERROR_SHARING 24
#define SPHEREWARP_TABLE_TEXT_WANTED 0
#define SPHEREWARP_TABLE_TEXT_CANDIDATES 1
#define SPHEREWARP_TABLE_TEXT_NAMES 2
#define SPHEREWARP_TABLE_TEXT_UNITS 3
#define SPHEREWARP_TABLE_TEXT_AXES 4
#define SPHEREWARP_TABLE_TEXT_MEDIUM 5
#define SPHEREWARP_TABLE_TEXT_SUMMARY 6
#define SPHEREWARP_TABLE_TEXT_WARNINGS 7
#define SPHEREWARP_TABLE_TEXT_GIVEN_UNITS 8
#define SPHEREWARP_COLUMN_TIME 0
#define SPHEREWARP_COLUMN_PRESSURE 1
#define SPHEREWARP_COLUMN_HEIGHT 2
#define SPHEREWARP_COLUMN_SIGMA_U 3
#define SPHEREWARP_COLUMN_SIGMA_V 4
#define SPHEREWARP_COLUMN_CORRELATION 5
#define SPHEREWARP_COLUMN_STATION 6
#define SPHEREWARP_COLUMN_BACKGROUND_U 7
#define SPHEREWARP_COLUMN_BACKGROUND_V 8
#define SPHEREWARP_COLUMN_ERROR_SHARING 9
#define SPHEREWARP_PREDICTAND_VALUE 0
#define SPHEREWARP_PREDICTAND_EAST_GRADIENT 1
#define SPHEREWARP_PREDICTAND_NORTH_GRADIENT 2
#define SPHEREWARP_PREDICTAND_U 3
#define SPHEREWARP_PREDICTAND_V 4
#define SPHEREWARP_PREDICTAND_VORTICITY 5
#define SPHEREWARP_PREDICTAND_DIVERGENCE 6
#define SPHEREWARP_PREDICTAND_STRETCHING 7
#define SPHEREWARP_PREDICTAND_SHEARING 8
#define SPHEREWARP_MEASURE_MEAN_ERROR 0
#define SPHEREWARP_MEASURE_RMS_ERROR 1
#define SPHEREWARP_MEASURE_COVERAGE 2
#define SPHEREWARP_MEASURE_LOG_LOSS 3
#define SPHEREWARP_ROW_STATUS_USED 0
#define SPHEREWARP_ROW_STATUS_DOUBTED 1
#define SPHEREWARP_ROW_STATUS_REJECTED 2
#define SPHEREWARP_ROW_STATUS_MISSING 3
#define SPHEREWARP_ROW_STATUS_COPY 4
#define SPHEREWARP_ANALYSIS_VALUE_ROWS_USED 0
#define SPHEREWARP_ANALYSIS_VALUE_ROWS_DOUBTED 1
#define SPHEREWARP_ANALYSIS_VALUE_ROWS_REJECTED 2
#define SPHEREWARP_ANALYSIS_VALUE_ROWS_MISSING 3
#define SPHEREWARP_ANALYSIS_VALUE_ROWS_COPIED 4
#define SPHEREWARP_ANALYSIS_VALUE_ROWS 5
#define SPHEREWARP_ANALYSIS_VALUE_STATIONS 6
#define SPHEREWARP_ANALYSIS_VALUE_RADIUS 7
#define SPHEREWARP_ANALYSIS_VALUE_LOO_ERROR 8
#define SPHEREWARP_ANALYSIS_VALUE_LOO_RMS_ERROR 9
#define SPHEREWARP_ANALYSIS_VALUE_LOO_COVERAGE 10
#define SPHEREWARP_ANALYSIS_VALUE_RMS_SPEED 11
#define SPHEREWARP_ANALYSIS_VALUE_GROSS_ERROR_RATE 12
#define SPHEREWARP_ANALYSIS_VALUE_LOWEST_LEVEL 13
#define SPHEREWARP_ANALYSIS_VALUE_HIGHEST_LEVEL 14
#define SPHEREWARP_ANALYSIS_VALUE_FIRST_TIME 15
#define SPHEREWARP_ANALYSIS_VALUE_LAST_TIME 16
#define SPHEREWARP_ANALYSIS_VALUE_HAS_BACKGROUND 17
#define SPHEREWARP_ANALYSIS_VALUE_HAS_PRESSURE 18
#define SPHEREWARP_ANALYSIS_VALUE_SUSPECT_STATIONS 19
#define SPHEREWARP_ANALYSIS_VALUE_SIDES 20
#define SPHEREWARP_ANALYSIS_VALUE_COAST_RADIALS 21
#define SPHEREWARP_ANALYSIS_ARRAY_RESIDUAL_U 0
#define SPHEREWARP_ANALYSIS_ARRAY_RESIDUAL_V 1
#define SPHEREWARP_ANALYSIS_ARRAY_STANDARDIZED_U 2
#define SPHEREWARP_ANALYSIS_ARRAY_STANDARDIZED_V 3
#define SPHEREWARP_ANALYSIS_ARRAY_DOUBT 4
#define SPHEREWARP_ANALYSIS_ARRAY_SET_ERROR 5
#define SPHEREWARP_ANALYSIS_ARRAY_STATED_ERROR_RATIO 6
#define SPHEREWARP_ANALYSIS_ARRAY_COVARIATE_USED 7
#define SPHEREWARP_ANALYSIS_ARRAY_COVARIATE_SLOPE 8
#define SPHEREWARP_ANALYSIS_ARRAY_SUSPECT_STATION 9
#define SPHEREWARP_ANALYSIS_ARRAY_LINE_USED 10
#define SPHEREWARP_ANALYSIS_ARRAY_LOCKING_DEPTH 11
#define SPHEREWARP_ANALYSIS_WARNING_FEW_STATIONS 1
#define SPHEREWARP_ANALYSIS_WARNING_ROWS_REJECTED 2
#define SPHEREWARP_ANALYSIS_WARNING_ROWS_SUSPECT 4
#define SPHEREWARP_ANALYSIS_WARNING_NO_SKILL 8
#define SPHEREWARP_ANALYSIS_WARNING_ONE_LEVEL 16
#define SPHEREWARP_ANALYSIS_WARNING_ONE_TIME 32
#define SPHEREWARP_ANALYSIS_WARNING_ONE_DIRECTION 64
#define SPHEREWARP_ANALYSIS_WARNING_STATED_ERRORS 128
#define SPHEREWARP_ANALYSIS_WARNING_SETTINGS_MISMATCH 256
#define SPHEREWARP_ANALYSIS_WARNING_SUSPECT_STATIONS 512
#define SPHEREWARP_ANALYSIS_WARNING_CORRELATED_RESIDUALS 1024
#define SPHEREWARP_ANALYSIS_WARNING_NOTHING_TRACKED 2048
#define SPHEREWARP_SETTING_LENGTH 0
#define SPHEREWARP_SETTING_ROTATIONAL_VARIANCE 1
#define SPHEREWARP_SETTING_DIVERGENT_VARIANCE 2
#define SPHEREWARP_SETTING_PRESSURE_SCALE 3
#define SPHEREWARP_SETTING_HEIGHT_SCALE 4
#define SPHEREWARP_SETTING_TIME_SCALE 5
#define SPHEREWARP_SETTING_NOISE 6
#define SPHEREWARP_SETTING_ELONGATION 7
#define SPHEREWARP_SETTING_VARIANCE 8
#define SPHEREWARP_SETTING_COVARIATE_SCALE 9
#define SPHEREWARP_SETTING_STATION_BIAS 10
#define SPHEREWARP_SETTING_LOCKING_DEPTH 11
#define SPHEREWARP_PART_BOTH 0
#define SPHEREWARP_PART_ROTATIONAL 1
#define SPHEREWARP_PART_DIVERGENT 2
#define SPHEREWARP_QUANTITY_VORTICITY 0
#define SPHEREWARP_QUANTITY_DIVERGENCE 1
#define SPHEREWARP_QUANTITY_STREAM_FUNCTION 2
#define SPHEREWARP_QUANTITY_VELOCITY_POTENTIAL 3
#define SPHEREWARP_QUANTITY_STRETCHING 4
#define SPHEREWARP_QUANTITY_SHEARING 5
#define SPHEREWARP_FATE_ARRIVED 0
#define SPHEREWARP_FATE_LEFT_GRID 1
#define SPHEREWARP_FATE_ENTERED_GAP 2
#define SPHEREWARP_FATE_LEFT_DATA 3
#define SPHEREWARP_FATE_BEACHED 4
#define SPHEREWARP_FLOW_VALUE_DEGREE 0
#define SPHEREWARP_FLOW_VALUE_RADIUS 1
#define SPHEREWARP_FLOW_VALUE_ZOOM 2
#define SPHEREWARP_FLOW_VALUE_ZOOM_LONGITUDE 3
#define SPHEREWARP_FLOW_VALUE_ZOOM_LATITUDE 4
#define SPHEREWARP_FLOW_VALUE_SPEED 5
#define SPHEREWARP_FLOW_VALUE_ERROR 6
#define SPHEREWARP_FLOW_VALUE_ALLOWED_ERROR 7
#define SPHEREWARP_FLOW_VALUE_NODES_USED 8
#define SPHEREWARP_FLOW_VALUE_NODES_FILLED 9
#define SPHEREWARP_FLOW_VALUE_NODES_IGNORED 10
#define SPHEREWARP_FLOW_VALUE_TIMES_SKIPPED 11
#define SPHEREWARP_FLOW_VALUE_LAYERS 12
#define SPHEREWARP_FLOW_VALUE_IS_INCREMENT 13
#define SPHEREWARP_FLOW_VALUE_JUMP_WIDTH 14
#define SPHEREWARP_BOUNDARY_FAULT 0
#define SPHEREWARP_BOUNDARY_COAST 1
#define SPHEREWARP_RESAMPLING_LINEAR 0
#define SPHEREWARP_RESAMPLING_NEAREST 1
#define SPHEREWARP_ADVECTION_CUBIC 0
#define SPHEREWARP_ADVECTION_MONOTONE 1
#define SPHEREWARP_ADVECTION_CONSERVATIVE 2
#define SPHEREWARP_ADVECTION_MONOTONE_CONSERVATIVE 3
const char *spherewarp_version(void);
const char *spherewarp_last_error(void);
const char *spherewarp_warning_message(int32_t warning);
spherewarp_status spherewarp_xyz_from_lonlat(const double *lon, const double *lat, size_t n, double *out);
spherewarp_status spherewarp_lonlat_from_xyz(const double *x, size_t n, double *lon, double *lat);
spherewarp_status spherewarp_velocity_from_wind(const double *speed, const double *direction, size_t n, double *u, double *v);
spherewarp_status spherewarp_wind_from_velocity(const double *u, const double *v, size_t n, double *speed, double *direction);
spherewarp_status spherewarp_lonlat_from_velocity(const double *lon, const double *lat, const double *u, const double *v, size_t n, double duration, double radius, double *to_lon, double *to_lat);
spherewarp_status spherewarp_velocity_from_lonlat(const double *lon, const double *lat, const double *to_lon, const double *to_lat, size_t n, double duration, double radius, double *u, double *v);
spherewarp_status spherewarp_distance(const double *x, const double *y, size_t n, double *out);
spherewarp_status spherewarp_data_from_xyz(const double *x, const double *y, const double *weights, size_t n, spherewarp_data **out);
spherewarp_status spherewarp_data_from_lonlat(const double *lon, const double *lat, const double *to_lon, const double *to_lat, const double *weights, size_t n, spherewarp_data **out);
spherewarp_status spherewarp_data_from_velocity(const double *lon, const double *lat, const double *u, const double *v, const double *weights, size_t n, double duration, double radius, spherewarp_data **out);
spherewarp_status spherewarp_data_from_geodetic_velocity(const double *lon, const double *lat, const double *u, const double *v, const double *weights, size_t n, double duration, double radius, int32_t ellipsoid, spherewarp_data **out);
spherewarp_status spherewarp_data_with_errors(const spherewarp_data *data, const double *sigma_east, const double *sigma_north, const double *correlation, size_t n, spherewarp_data **out);
spherewarp_status spherewarp_data_rows(const spherewarp_data *data, size_t *rows, size_t *used);
void spherewarp_data_free(spherewarp_data *data);
spherewarp_status spherewarp_options_new(spherewarp_options **out);
spherewarp_status spherewarp_options_set_threads(spherewarp_options *options, uint32_t threads);
spherewarp_status spherewarp_options_set_progress(spherewarp_options *options, spherewarp_progress progress, void *context);
spherewarp_status spherewarp_options_set_max_iterations(spherewarp_options *options, uint32_t iterations);
spherewarp_status spherewarp_options_set_tolerance(spherewarp_options *options, double tolerance);
spherewarp_status spherewarp_options_set_solver(spherewarp_options *options, int32_t solver);
spherewarp_status spherewarp_options_set_step_size(spherewarp_options *options, double step_size);
spherewarp_status spherewarp_options_set_penalty(spherewarp_options *options, int32_t penalty);
spherewarp_status spherewarp_options_set_second_order(spherewarp_options *options, const double *lambdas, size_t lambda_count);
spherewarp_status spherewarp_options_set_folds(spherewarp_options *options, uint32_t folds, uint64_t seed);
spherewarp_status spherewarp_options_set_holdout(spherewarp_options *options, double fraction, uint64_t seed);
spherewarp_status spherewarp_options_set_max_degree(spherewarp_options *options, uint32_t degree);
spherewarp_status spherewarp_options_set_choice(spherewarp_options *options, int32_t choice, double value);
void spherewarp_options_free(spherewarp_options *options);
spherewarp_status spherewarp_fit_auto(const spherewarp_data *data, const spherewarp_options *options, spherewarp_model **out);
spherewarp_status spherewarp_fit(const spherewarp_data *data, double lambda, uint32_t degree, const spherewarp_options *options, spherewarp_model **out);
spherewarp_status spherewarp_fit_tuned(const spherewarp_data *data, const double *lambdas, size_t lambda_count, const uint32_t *degrees, size_t degree_count, const int32_t *folds, size_t n, const spherewarp_options *options, spherewarp_model **out);
spherewarp_status spherewarp_fit_parametric(const spherewarp_data *data, int32_t kind, const spherewarp_options *options, spherewarp_model **out);
spherewarp_status spherewarp_fit_harmonic(const spherewarp_data *data, uint32_t degree, const spherewarp_options *options, spherewarp_model **out);
spherewarp_status spherewarp_fit_local_linear(const spherewarp_data *data, double bandwidth, const spherewarp_options *options, spherewarp_model **out);
spherewarp_status spherewarp_minimize_roughness(const spherewarp_warp *warp, uint32_t degree, const spherewarp_options *options, spherewarp_model **out);
spherewarp_status spherewarp_options_set_start(spherewarp_options *options, const spherewarp_warp *start);
spherewarp_status spherewarp_options_set_choices_from(spherewarp_options *options, const spherewarp_model *model);
spherewarp_status spherewarp_model_warp(const spherewarp_model *model, spherewarp_warp **out);
spherewarp_status spherewarp_model_kind(const spherewarp_model *model, int32_t *out);
spherewarp_status spherewarp_model_stop_reason(const spherewarp_model *model, int32_t *out);
spherewarp_status spherewarp_model_warnings(const spherewarp_model *model, int32_t *out);
spherewarp_status spherewarp_model_value(const spherewarp_model *model, int32_t key, double *out);
spherewarp_status spherewarp_model_array(const spherewarp_model *model, int32_t key, double *buffer, size_t capacity, size_t *size);
spherewarp_status spherewarp_model_choice(const spherewarp_model *model, int32_t choice, double *out);
void spherewarp_model_free(spherewarp_model *model);
spherewarp_status spherewarp_model_predict(const spherewarp_model *model, const double *x, size_t n, const spherewarp_options *options, double *out);
spherewarp_status spherewarp_model_predict_lonlat(const spherewarp_model *model, const double *lon, const double *lat, size_t n, const spherewarp_options *options, double *to_lon, double *to_lat);
spherewarp_status spherewarp_model_predict_velocity(const spherewarp_model *model, const double *lon, const double *lat, size_t n, double duration, double radius, const spherewarp_options *options, double *u, double *v);
spherewarp_status spherewarp_model_score(const spherewarp_model *model, const spherewarp_data *data, const spherewarp_options *options, double *squared_error, double *angular_error);
spherewarp_status spherewarp_model_residuals(const spherewarp_model *model, const spherewarp_data *data, size_t n, const spherewarp_options *options, double *out);
spherewarp_status spherewarp_warp_apply(const spherewarp_warp *warp, const double *x, size_t n, const spherewarp_options *options, double *out);
spherewarp_status spherewarp_warp_apply_lonlat(const spherewarp_warp *warp, const double *lon, const double *lat, size_t n, const spherewarp_options *options, double *to_lon, double *to_lat);
spherewarp_status spherewarp_warp_apply_velocity(const spherewarp_warp *warp, const double *lon, const double *lat, size_t n, double duration, double radius, const spherewarp_options *options, double *u, double *v);
spherewarp_status spherewarp_warp_score(const spherewarp_warp *warp, const spherewarp_data *data, const spherewarp_options *options, double *squared_error, double *angular_error);
spherewarp_status spherewarp_model_covariance(const spherewarp_model *model, const double *x, size_t n, int32_t target, const spherewarp_options *options, double *out);
spherewarp_status spherewarp_model_covariance_velocity(const spherewarp_model *model, const double *lon, const double *lat, size_t n, double duration, double radius, int32_t target, const spherewarp_options *options, double *out);
spherewarp_status spherewarp_model_draw(const spherewarp_model *model, uint64_t seed, const spherewarp_options *options, spherewarp_warp **out);
spherewarp_status spherewarp_model_loo_residuals(const spherewarp_model *model, const spherewarp_data *data, size_t n, const spherewarp_options *options, double *out);
spherewarp_status spherewarp_ellipse_from_covariance(const double *covariance, size_t n, double level, double *out);
spherewarp_status spherewarp_options_set_resistant(spherewarp_options *options, int32_t resistant);
spherewarp_status spherewarp_options_set_reflection(spherewarp_options *options, int32_t reflection);
spherewarp_status spherewarp_options_set_variance(spherewarp_options *options, int32_t variance);
spherewarp_status spherewarp_options_set_ellipsoid(spherewarp_options *options, int32_t ellipsoid);
const char *spherewarp_parameter_name(int32_t kind, size_t index);
spherewarp_status spherewarp_model_parameters(const spherewarp_model *model, int32_t column, double level, const spherewarp_options *options, double *buffer, size_t capacity, size_t *size);
spherewarp_status spherewarp_model_parameter_covariance(const spherewarp_model *model, const spherewarp_options *options, double *buffer, size_t capacity, size_t *size);
spherewarp_status spherewarp_model_pole(const spherewarp_model *model, int32_t key, double level, const spherewarp_options *options, double *out);
spherewarp_status spherewarp_model_critical_value(const spherewarp_model *model, uint32_t dimensions, double level, const spherewarp_options *options, double *out);
spherewarp_status spherewarp_model_ellipses(const spherewarp_model *model, const double *covariance, size_t n, double level, const spherewarp_options *options, double *out);
spherewarp_status spherewarp_model_test(const spherewarp_model *model, const spherewarp_model *larger, const spherewarp_data *data, const spherewarp_options *options, double *statistic, double *freedom, double *residual_freedom, double *p_value);
spherewarp_status spherewarp_data_test_association(const spherewarp_data *data, double *statistic, double *freedom, double *residual_freedom, double *p_value);
spherewarp_status spherewarp_model_cross_validate(const spherewarp_model *model, const spherewarp_data *data, const int32_t *folds, size_t n, const spherewarp_options *options, double *out);
spherewarp_status spherewarp_compare_losses(const double *losses, const double *baseline, size_t n, double *mean, double *standard_error);
spherewarp_status spherewarp_compare_grouped_losses(const double *losses, const double *baseline, const double *groups, size_t n, double *mean, double *standard_error);
spherewarp_status spherewarp_model_diagnostic(const spherewarp_model *model, const spherewarp_data *data, int32_t diagnostic, size_t n, const spherewarp_options *options, double *out);
spherewarp_status spherewarp_model_simulate(const spherewarp_model *model, const spherewarp_data *data, size_t n, uint64_t seed, const spherewarp_options *options, double *out);
spherewarp_status spherewarp_model_strain(const spherewarp_model *model, const double *lon, const double *lat, size_t n, double duration, const spherewarp_options *options, double *values, double *standard_errors);
spherewarp_status spherewarp_warp_from_rotation(double pole_lon, double pole_lat, double angle, spherewarp_warp **out);
spherewarp_status spherewarp_warp_from_orthogonal(const double *matrix, spherewarp_warp **out);
spherewarp_status spherewarp_warp_from_projective(const double *matrix, spherewarp_warp **out);
spherewarp_status spherewarp_warp_from_mobius(const double *matrix, spherewarp_warp **out);
spherewarp_status spherewarp_warp_from_twist(double rate, spherewarp_warp **out);
spherewarp_status spherewarp_warp_from_field(uint32_t degree, const double *coefficients, size_t count, spherewarp_warp **out);
spherewarp_status spherewarp_warp_from_random(uint32_t degree, uint32_t steps, double deviation, uint64_t seed, spherewarp_warp **out);
spherewarp_status spherewarp_warp_inverse(const spherewarp_warp *warp, spherewarp_warp **out);
spherewarp_status spherewarp_warp_compose(const spherewarp_warp *first, const spherewarp_warp *second, spherewarp_warp **out);
spherewarp_status spherewarp_warp_jacobian(const spherewarp_warp *warp, const double *x, size_t n, const spherewarp_options *options, double *out);
spherewarp_status spherewarp_warp_distortion(const spherewarp_warp *warp, const double *x, size_t n, const spherewarp_options *options, double *out);
spherewarp_status spherewarp_warp_roughness(const spherewarp_warp *warp, int32_t penalty, const spherewarp_options *options, double *out);
spherewarp_status spherewarp_warp_stage_count(const spherewarp_warp *warp, size_t *out);
spherewarp_status spherewarp_warp_stage_kind(const spherewarp_warp *warp, size_t index, int32_t *out);
spherewarp_status spherewarp_warp_stage_parameters(const spherewarp_warp *warp, size_t index, double *buffer, size_t capacity, size_t *size);
void spherewarp_warp_free(spherewarp_warp *warp);
spherewarp_status spherewarp_warp_serialize(const spherewarp_warp *warp, uint8_t *buffer, size_t capacity, size_t *size);
spherewarp_status spherewarp_warp_deserialize(const uint8_t *bytes, size_t size, spherewarp_warp **out);
spherewarp_status spherewarp_warp_save(const spherewarp_warp *warp, const char *path);
spherewarp_status spherewarp_warp_load(const char *path, spherewarp_warp **out);
spherewarp_status spherewarp_model_serialize(const spherewarp_model *model, uint8_t *buffer, size_t capacity, size_t *size);
spherewarp_status spherewarp_model_deserialize(const uint8_t *bytes, size_t size, spherewarp_model **out);
spherewarp_status spherewarp_model_save(const spherewarp_model *model, const char *path);
spherewarp_status spherewarp_model_load(const char *path, spherewarp_model **out);
spherewarp_status spherewarp_uniform_sample(size_t n, uint64_t seed, double *out);
spherewarp_status spherewarp_vmf_sample(const double *means, size_t mean_count, size_t n, double concentration, uint64_t seed, double *out);
spherewarp_status spherewarp_vmf_log_density(const double *means, size_t mean_count, const double *x, size_t n, double concentration, double *out);
spherewarp_status spherewarp_vmf_concentration(const double *means, size_t mean_count, const double *x, size_t n, double *out);
spherewarp_status spherewarp_warp_simulate(const spherewarp_warp *warp, const double *x, size_t n, double concentration, uint64_t seed, const spherewarp_options *options, double *out);
spherewarp_status spherewarp_table_new(int32_t purpose, spherewarp_table **out);
spherewarp_status spherewarp_table_add(spherewarp_table *table, const char *name, const char *axes);
spherewarp_status spherewarp_table_set_numbers(spherewarp_table *table, const char *name, const double *values, size_t count);
spherewarp_status spherewarp_table_set_text(spherewarp_table *table, const char *name, const char *cells);
spherewarp_status spherewarp_table_set_attribute(spherewarp_table *table, const char *name, const char *key, const char *value);
spherewarp_status spherewarp_table_set_role(spherewarp_table *table, int32_t role, const char *name);
spherewarp_status spherewarp_table_read(spherewarp_table *table);
spherewarp_status spherewarp_table_text(const spherewarp_table *table, int32_t key, int32_t role, char *buffer, size_t capacity, size_t *size);
spherewarp_status spherewarp_table_column(const spherewarp_table *table, int32_t role, double *buffer, size_t capacity, size_t *size);
void spherewarp_table_free(spherewarp_table *table);
spherewarp_status spherewarp_unit_ratio(const char *units, const char *target, double *out);
spherewarp_status spherewarp_analyze(const spherewarp_observations *observations, const spherewarp_options *options, spherewarp_analysis **out);
spherewarp_status spherewarp_observations_cross_validate(const spherewarp_observations *observations, const int32_t *folds, size_t n, const spherewarp_options *options, double *held_out, double *stations);
spherewarp_status spherewarp_options_set_setting(spherewarp_options *options, int32_t setting, const double *values, size_t count);
spherewarp_status spherewarp_options_set_settings_from(spherewarp_options *options, const spherewarp_analysis *analysis);
spherewarp_status spherewarp_options_set_analysis_part(spherewarp_options *options, int32_t part);
spherewarp_status spherewarp_options_set_quality_control(spherewarp_options *options, int32_t enabled);
spherewarp_status spherewarp_options_set_calibration(spherewarp_options *options, int32_t enabled);
void spherewarp_analysis_free(spherewarp_analysis *analysis);
spherewarp_status spherewarp_flow_from_analysis(const spherewarp_analysis *analysis, double level, const double *times, size_t time_count, const spherewarp_options *options, spherewarp_flow **out);
spherewarp_status spherewarp_analysis_draw(const spherewarp_analysis *analysis, double level, const double *times, size_t time_count, uint64_t seed, const spherewarp_options *options, spherewarp_flow **out);
spherewarp_status spherewarp_options_set_flow_region(spherewarp_options *options, double centre_lon, double centre_lat, double angle);
spherewarp_status spherewarp_analysis_flow_times(const spherewarp_analysis *analysis, double level, double first, double last, const spherewarp_options *options, double *buffer, size_t capacity, size_t *size);
spherewarp_status spherewarp_options_set_background(spherewarp_options *options, const spherewarp_flow *background);
spherewarp_status spherewarp_analysis_increment(const spherewarp_analysis *analysis, spherewarp_analysis **out);
spherewarp_status spherewarp_observations_from_velocity(const double *lon, const double *lat, const double *u, const double *v, size_t n, double radius, spherewarp_observations **out);
spherewarp_status spherewarp_observations_from_radial(const double *lon, const double *lat, const double *bearing, const double *speed, size_t n, double radius, spherewarp_observations **out);
spherewarp_status spherewarp_observations_from_scalar(const char *name, const double *lon, const double *lat, const double *values, size_t n, double radius, spherewarp_observations **out);
spherewarp_status spherewarp_observations_add_covariate(spherewarp_observations *observations, const char *name, const double *values, size_t n);
spherewarp_status spherewarp_observations_set_column(spherewarp_observations *observations, int32_t column, const double *values, size_t n);
spherewarp_status spherewarp_observations_join(const spherewarp_observations *first, const spherewarp_observations *second, spherewarp_observations **out);
spherewarp_status spherewarp_observations_rows(const spherewarp_observations *observations, size_t *rows, size_t *sets);
spherewarp_status spherewarp_observations_vectors(const spherewarp_observations *observations, double *buffer, size_t capacity, size_t *size);
void spherewarp_observations_free(spherewarp_observations *observations);
spherewarp_status spherewarp_analysis_predict(const spherewarp_analysis *analysis, int32_t predictand, const double *lon, const double *lat, const double *level, const double *time, size_t n, const double *covariates, size_t covariate_count, const spherewarp_options *options, double *out);
spherewarp_status spherewarp_analysis_predict_error(const spherewarp_analysis *analysis, int32_t predictand, const double *lon, const double *lat, const double *level, const double *time, size_t n, const double *covariates, size_t covariate_count, int32_t target, const spherewarp_options *options, double *out);
spherewarp_status spherewarp_analysis_predict_draw(const spherewarp_analysis *analysis, int32_t predictand, const double *lon, const double *lat, const double *level, const double *time, size_t n, const double *covariates, size_t covariate_count, uint64_t seed, const spherewarp_options *options, double *out);
spherewarp_status spherewarp_analysis_predict_covariance(const spherewarp_analysis *analysis, const double *lon, const double *lat, const double *level, const double *time, size_t n, const double *covariates, size_t covariate_count, int32_t target, const spherewarp_options *options, double *out);
spherewarp_status spherewarp_analysis_strain(const spherewarp_analysis *analysis, const double *lon, const double *lat, const double *level, const double *time, size_t n, const double *covariates, size_t covariate_count, const spherewarp_options *options, double *values, double *standard_errors);
spherewarp_status spherewarp_analysis_velocity(const spherewarp_analysis *analysis, const double *lon, const double *lat, const double *level, const double *time, size_t n, const spherewarp_options *options, double *u, double *v);
spherewarp_status spherewarp_analysis_covariance(const spherewarp_analysis *analysis, const double *lon, const double *lat, const double *level, const double *time, size_t n, int32_t target, const spherewarp_options *options, double *out);
spherewarp_status spherewarp_analysis_quantity(const spherewarp_analysis *analysis, int32_t quantity, const double *lon, const double *lat, const double *level, const double *time, size_t n, const spherewarp_options *options, double *out);
spherewarp_status spherewarp_analysis_standard_error(const spherewarp_analysis *analysis, int32_t quantity, const double *lon, const double *lat, const double *level, const double *time, size_t n, const spherewarp_options *options, double *out);
spherewarp_status spherewarp_analysis_observation_covariance(const spherewarp_analysis *analysis, const spherewarp_observations *observations, size_t n, const spherewarp_options *options, double *out);
spherewarp_status spherewarp_analysis_score(const spherewarp_analysis *analysis, const spherewarp_observations *observations, int32_t measure, const spherewarp_options *options, double *out);
spherewarp_status spherewarp_analysis_warnings(const spherewarp_analysis *analysis, int32_t *out);
const char *spherewarp_analysis_warning_message(int32_t warning);
spherewarp_status spherewarp_analysis_value(const spherewarp_analysis *analysis, int32_t key, double *out);
spherewarp_status spherewarp_analysis_array(const spherewarp_analysis *analysis, int32_t key, double *buffer, size_t capacity, size_t *size);
spherewarp_status spherewarp_analysis_name(const spherewarp_analysis *analysis, size_t index, char *buffer, size_t capacity, size_t *size);
spherewarp_status spherewarp_analysis_row_status(const spherewarp_analysis *analysis, int32_t *buffer, size_t capacity, size_t *size);
spherewarp_status spherewarp_analysis_setting(const spherewarp_analysis *analysis, int32_t setting, double *buffer, size_t capacity, size_t *size);
spherewarp_status spherewarp_analysis_serialize(const spherewarp_analysis *analysis, uint8_t *buffer, size_t capacity, size_t *size);
spherewarp_status spherewarp_analysis_deserialize(const uint8_t *bytes, size_t size, spherewarp_analysis **out);
spherewarp_status spherewarp_analysis_save(const spherewarp_analysis *analysis, const char *path);
spherewarp_status spherewarp_analysis_load(const char *path, spherewarp_analysis **out);
spherewarp_status spherewarp_flow_from_curvilinear(const double *lon, const double *lat, size_t x_count, size_t y_count, const double *times, size_t time_count, const double *u, const double *v, double radius, const spherewarp_options *options, spherewarp_flow **out);
spherewarp_status spherewarp_warp_advect_curvilinear(const spherewarp_warp *warp, const double *lon, const double *lat, size_t x_count, size_t y_count, const double *fields, size_t field_count, int32_t advection, const spherewarp_options *options, double *out);
spherewarp_status spherewarp_flow_from_grid(const double *lon, size_t lon_count, const double *lat, size_t lat_count, const double *times, size_t time_count, const double *u, const double *v, double radius, const spherewarp_options *options, spherewarp_flow **out);
spherewarp_status spherewarp_flow_part(const spherewarp_flow *flow, int32_t part, spherewarp_flow **out);
spherewarp_status spherewarp_flow_add(const spherewarp_flow *first, const spherewarp_flow *second, spherewarp_flow **out);
spherewarp_status spherewarp_flow_scale(const spherewarp_flow *flow, double factor, spherewarp_flow **out);
spherewarp_status spherewarp_flow_value(const spherewarp_flow *flow, int32_t key, double *out);
spherewarp_status spherewarp_flow_times(const spherewarp_flow *flow, double *buffer, size_t capacity, size_t *size);
spherewarp_status spherewarp_flow_serialize(const spherewarp_flow *flow, uint8_t *buffer, size_t capacity, size_t *size);
spherewarp_status spherewarp_flow_deserialize(const uint8_t *bytes, size_t size, spherewarp_flow **out);
spherewarp_status spherewarp_flow_save(const spherewarp_flow *flow, const char *path);
spherewarp_status spherewarp_flow_load(const char *path, spherewarp_flow **out);
void spherewarp_flow_free(spherewarp_flow *flow);
spherewarp_status spherewarp_flow_warp(const spherewarp_flow *flow, double start, double end, const spherewarp_options *options, spherewarp_warp **out);
spherewarp_status spherewarp_flow_trajectories(const spherewarp_flow *flow, const double *lon, const double *lat, size_t n, double start, const double *times, size_t time_count, const spherewarp_options *options, double *to_lon, double *to_lat);
spherewarp_status spherewarp_warp_advect(const spherewarp_warp *warp, const double *lon, size_t lon_count, const double *lat, size_t lat_count, const double *fields, size_t field_count, int32_t advection, const spherewarp_options *options, double *out);
spherewarp_status spherewarp_warp_lyapunov_on_grid(const spherewarp_warp *warp, const double *lon, size_t lon_count, const double *lat, size_t lat_count, double duration, const spherewarp_options *options, double *out);
spherewarp_status spherewarp_options_set_flow_max_degree(spherewarp_options *options, uint32_t degree);
spherewarp_status spherewarp_options_set_flow_allowed_error(spherewarp_options *options, double error);
spherewarp_status spherewarp_options_set_flow_part(spherewarp_options *options, int32_t part);
spherewarp_status spherewarp_options_set_flow_tolerance(spherewarp_options *options, double tolerance);
spherewarp_status spherewarp_options_set_flow_extrapolation(spherewarp_options *options, int32_t enabled);
spherewarp_status spherewarp_flow_paths(const spherewarp_flow *flow, const double *lon, const double *lat, const double *start, const double *end, size_t n, const double *times, size_t time_count, const spherewarp_options *options, double *to_lon, double *to_lat, double *endings);
spherewarp_status spherewarp_sample_grid(const double *lon, size_t lon_count, const double *lat, size_t lat_count, const double *times, size_t time_count, const double *field, const double *at_lon, const double *at_lat, const double *at_time, size_t n, const spherewarp_options *options, double *out);
spherewarp_status spherewarp_sample_curvilinear(const double *lon, const double *lat, size_t x_count, size_t y_count, const double *times, size_t time_count, const double *field, const double *at_lon, const double *at_lat, const double *at_time, size_t n, const spherewarp_options *options, double *out);
spherewarp_status spherewarp_velocity_from_tracks(const double *lon, const double *lat, const double *time, const double *track, const double *position_error, size_t n, double radius, double *u, double *v, double *sigma);
spherewarp_status spherewarp_flow_velocity(const spherewarp_flow *flow, const double *lon, const double *lat, size_t n, double time, const spherewarp_options *options, double *u, double *v);
spherewarp_status spherewarp_flow_quantity(const spherewarp_flow *flow, int32_t quantity, const double *lon, const double *lat, size_t n, double time, const spherewarp_options *options, double *out);
spherewarp_status spherewarp_flow_velocity_on_grid(const spherewarp_flow *flow, const double *lon, size_t lon_count, const double *lat, size_t lat_count, double time, const spherewarp_options *options, double *u, double *v);
spherewarp_status spherewarp_flow_quantity_on_grid(const spherewarp_flow *flow, int32_t quantity, const double *lon, size_t lon_count, const double *lat, size_t lat_count, double time, const spherewarp_options *options, double *out);
spherewarp_status spherewarp_flow_spectrum(const spherewarp_flow *flow, double time, uint32_t degree, const spherewarp_options *options, double *rotational, double *divergent);
spherewarp_status spherewarp_boundaries_from_lines(const double *lon, const double *lat, size_t n, int32_t kind, spherewarp_boundaries **out);
spherewarp_status spherewarp_boundaries_from_mask(const double *lon, size_t lon_count, const double *lat, size_t lat_count, const double *land, spherewarp_boundaries **out);
spherewarp_status spherewarp_boundaries_from_curvilinear_mask(const double *lon, const double *lat, size_t x_count, size_t y_count, const double *land, spherewarp_boundaries **out);
spherewarp_status spherewarp_boundaries_join(const spherewarp_boundaries *first, const spherewarp_boundaries *second, spherewarp_boundaries **out);
spherewarp_status spherewarp_boundaries_count(const spherewarp_boundaries *boundaries, size_t *lines, size_t *regions);
spherewarp_status spherewarp_boundaries_corners(const spherewarp_boundaries *boundaries, double *buffer, size_t capacity, size_t *size);
spherewarp_status spherewarp_boundaries_locate(const spherewarp_boundaries *boundaries, const double *lon, const double *lat, size_t n, double *region, double *distance);
void spherewarp_boundaries_free(spherewarp_boundaries *boundaries);
spherewarp_status spherewarp_model_region(const spherewarp_model *model, uint32_t region, spherewarp_model **out);
spherewarp_status spherewarp_model_relative_pole(const spherewarp_model *model, uint32_t moving, uint32_t fixed, int32_t key, double level, const spherewarp_options *options, double *out);
spherewarp_status spherewarp_model_relative_rotation(const spherewarp_model *model, uint32_t moving, uint32_t fixed, const spherewarp_options *options, double *vector, double *matrix);
spherewarp_status spherewarp_model_test_regions(const spherewarp_model *model, uint32_t first, uint32_t second, const spherewarp_options *options, double *statistic, double *freedom, double *residual_freedom, double *p_value);
spherewarp_status spherewarp_model_slip(const spherewarp_model *model, const double *lon, const double *lat, size_t n, const spherewarp_options *options, double *out);
spherewarp_status spherewarp_boundaries_serialize(const spherewarp_boundaries *boundaries, uint8_t *buffer, size_t capacity, size_t *size);
spherewarp_status spherewarp_boundaries_deserialize(const uint8_t *bytes, size_t size, spherewarp_boundaries **out);
spherewarp_status spherewarp_boundaries_save(const spherewarp_boundaries *boundaries, const char *path);
spherewarp_status spherewarp_boundaries_load(const char *path, spherewarp_boundaries **out);
spherewarp_status spherewarp_options_set_boundaries(spherewarp_options *options, const spherewarp_boundaries *boundaries);
spherewarp_status spherewarp_flow_with_boundaries(const spherewarp_flow *flow, const spherewarp_boundaries *boundaries, spherewarp_flow **out);
spherewarp_status spherewarp_analysis_boundaries(const spherewarp_analysis *analysis, spherewarp_boundaries **out);
spherewarp_status spherewarp_flow_boundaries(const spherewarp_flow *flow, spherewarp_boundaries **out);
spherewarp_status spherewarp_model_boundaries(const spherewarp_model *model, spherewarp_boundaries **out);
spherewarp_status spherewarp_hypersphere_fit_auto(const double *x, const double *y, const double *weights, size_t dimension, size_t n, const spherewarp_options *options, spherewarp_hyperwarp **out);
spherewarp_status spherewarp_hypersphere_fit(const double *x, const double *y, const double *weights, size_t dimension, size_t n, double lambda, uint32_t degree, const spherewarp_options *options, spherewarp_hyperwarp **out);
spherewarp_status spherewarp_hypersphere_fit_parametric(const double *x, const double *y, const double *weights, size_t dimension, size_t n, int32_t kind, const spherewarp_options *options, spherewarp_hyperwarp **out);
spherewarp_status spherewarp_hypersphere_vmf_sample(const double *means, size_t mean_count, size_t dimension, size_t n, double concentration, uint64_t seed, double *out);
spherewarp_status spherewarp_hypersphere_vmf_log_density(const double *means, size_t mean_count, const double *x, size_t dimension, size_t n, double concentration, double *out);
spherewarp_status spherewarp_hypersphere_vmf_concentration(const double *means, size_t mean_count, const double *x, size_t dimension, size_t n, double *out);
spherewarp_status spherewarp_hyperwarp_from_matrix(const double *matrix, size_t dimension, spherewarp_hyperwarp **out);
spherewarp_status spherewarp_hyperwarp_inverse(const spherewarp_hyperwarp *warp, spherewarp_hyperwarp **out);
spherewarp_status spherewarp_hyperwarp_apply(const spherewarp_hyperwarp *warp, const double *x, size_t dimension, size_t n, const spherewarp_options *options, double *out);
spherewarp_status spherewarp_hyperwarp_roughness(const spherewarp_hyperwarp *warp, int32_t penalty, const spherewarp_options *options, double *roughness, double *standard_error);
spherewarp_status spherewarp_hyperwarp_dimension(const spherewarp_hyperwarp *warp, size_t *out);
spherewarp_status spherewarp_hyperwarp_matrix(const spherewarp_hyperwarp *warp, double *buffer, size_t capacity, size_t *size);
spherewarp_status spherewarp_hyperwarp_kind(const spherewarp_hyperwarp *warp, int32_t *out);
spherewarp_status spherewarp_hyperwarp_warnings(const spherewarp_hyperwarp *warp, int32_t *out);
spherewarp_status spherewarp_hyperwarp_value(const spherewarp_hyperwarp *warp, int32_t key, double *out);
spherewarp_status spherewarp_hyperwarp_serialize(const spherewarp_hyperwarp *warp, uint8_t *buffer, size_t capacity, size_t *size);
spherewarp_status spherewarp_hyperwarp_deserialize(const uint8_t *bytes, size_t size, spherewarp_hyperwarp **out);
spherewarp_status spherewarp_hyperwarp_save(const spherewarp_hyperwarp *warp, const char *path);
spherewarp_status spherewarp_hyperwarp_load(const char *path, spherewarp_hyperwarp **out);
void spherewarp_hyperwarp_free(spherewarp_hyperwarp *warp);
spherewarp_status spherewarp_images_from_grid(const double *lon, size_t lon_count, const double *lat, size_t lat_count, const double *times, size_t time_count, const double *frames, spherewarp_images **out);
spherewarp_status spherewarp_images_from_curvilinear(const double *lon, const double *lat, size_t x_count, size_t y_count, const double *times, size_t time_count, const double *frames, spherewarp_images **out);
spherewarp_status spherewarp_images_from_points(const double *lon, const double *lat, size_t n, const double *times, size_t time_count, const double *frames, const spherewarp_options *options, spherewarp_images **out);
void spherewarp_images_free(spherewarp_images *images);
spherewarp_status spherewarp_track(const spherewarp_images *images, double radius, const spherewarp_options *options, spherewarp_analysis **motion, spherewarp_observations **vectors);
spherewarp_status spherewarp_nowcast(const spherewarp_analysis *analysis, const spherewarp_images *images, const double *times, size_t time_count, size_t node_count, const spherewarp_options *options, double *out);
spherewarp_status spherewarp_nowcast_draw(const spherewarp_analysis *analysis, const spherewarp_images *images, const double *times, size_t time_count, size_t node_count, uint64_t seed, const spherewarp_options *options, double *out);
spherewarp_status spherewarp_nowcast_probability(const spherewarp_analysis *analysis, const spherewarp_images *images, const double *times, size_t time_count, size_t node_count, double threshold, uint32_t members, uint64_t seed, const spherewarp_options *options, double *out);
spherewarp_status spherewarp_register(const spherewarp_images *moving, const spherewarp_images *fixed, const spherewarp_data *landmarks, double lambda, const spherewarp_options *options, spherewarp_model **out);
spherewarp_status spherewarp_warp_carry(const spherewarp_warp *warp, const spherewarp_images *images, const double *lon, const double *lat, size_t n, size_t frame_count, int32_t resampling, const spherewarp_options *options, double *out);
