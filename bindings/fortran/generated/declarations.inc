! Generated from spherewarp.h and calls.txt by `make bindings`.

module spherewarp_constants
  implicit none
  integer, parameter :: SPHEREWARP_VERSION_MAJOR = 1
  integer, parameter :: SPHEREWARP_VERSION_MINOR = 2
  integer, parameter :: SPHEREWARP_VERSION_PATCH = 0
  integer, parameter :: SPHEREWARP_MAX_DEGREE = 64
  integer, parameter :: SPHEREWARP_MAX_FIELD_DEGREE = 1023
  integer, parameter :: SPHEREWARP_MAX_HARMONIC_DEGREE = 10
  integer, parameter :: SPHEREWARP_MAX_STAGES = 100000
  integer, parameter :: SPHEREWARP_MAX_COEFFICIENTS = 16777216
  integer, parameter :: SPHEREWARP_MAX_ROWS = 2147483647
  integer, parameter :: SPHEREWARP_MAX_SMOOTHER_PAIRS = 10000000
  integer, parameter :: SPHEREWARP_MAX_ITERATIONS = 50000
  integer, parameter :: SPHEREWARP_MAX_TUNING_FITS = 1000000
  integer, parameter :: SPHEREWARP_MAX_THREADS = 256
  integer, parameter :: SPHEREWARP_MAX_FILE_BYTES = 1073741824
  integer, parameter :: SPHEREWARP_MAX_FLOW_STEPS = 1000000
  integer, parameter :: SPHEREWARP_MAX_FLOW_COEFFICIENTS = 128000000
  integer, parameter :: SPHEREWARP_MAX_FLOW_LAYERS = 256
  integer, parameter :: SPHEREWARP_MAX_FLOW_ZOOM = 100000
  integer, parameter :: SPHEREWARP_MAX_FLOW_TABLE_BYTES = 805306368
  integer, parameter :: SPHEREWARP_MAX_OBSERVATIONS = 4000000
  integer, parameter :: SPHEREWARP_MAX_SETS = 64
  integer, parameter :: SPHEREWARP_MAX_COVARIATES = 4
  integer, parameter :: SPHEREWARP_MAX_NAME_BYTES = 255
  integer, parameter :: SPHEREWARP_MAX_LENGTHS = 24
  integer, parameter :: SPHEREWARP_MAX_FLOW_TIMES = 100000
  integer, parameter :: SPHEREWARP_MAX_BOUNDARY_POINTS = 1000000
  integer, parameter :: SPHEREWARP_MAX_MEMBERS = 10000
  integer, parameter :: SPHEREWARP_MAX_NOWCAST_WIDTHS = 20
  integer, parameter :: SPHEREWARP_MAX_DIMENSION = 16
  integer, parameter :: SPHEREWARP_MAX_HYPERSPHERE_DEGREE = 32
  integer, parameter :: SPHEREWARP_MAX_HYPERSPHERE_KERNELS = 1024
  integer, parameter :: SPHEREWARP_MAX_HYPERSPHERE_WORK = 1048576
  integer, parameter :: SPHEREWARP_OK = 0
  integer, parameter :: SPHEREWARP_ERROR_INVALID_ARGUMENT = 1
  integer, parameter :: SPHEREWARP_ERROR_INVALID_DATA = 2
  integer, parameter :: SPHEREWARP_ERROR_NOT_INVERTIBLE = 3
  integer, parameter :: SPHEREWARP_ERROR_UNAVAILABLE = 4
  integer, parameter :: SPHEREWARP_ERROR_LIMIT_EXCEEDED = 5
  integer, parameter :: SPHEREWARP_ERROR_OUT_OF_MEMORY = 6
  integer, parameter :: SPHEREWARP_ERROR_CANCELLED = 7
  integer, parameter :: SPHEREWARP_ERROR_IO = 8
  integer, parameter :: SPHEREWARP_ERROR_BAD_FORMAT = 9
  integer, parameter :: SPHEREWARP_ERROR_NEWER_FORMAT = 10
  integer, parameter :: SPHEREWARP_ERROR_BUFFER_TOO_SMALL = 11
  integer, parameter :: SPHEREWARP_ERROR_INTERNAL = 12
  integer, parameter :: SPHEREWARP_MODEL_ROTATION = 0
  integer, parameter :: SPHEREWARP_MODEL_PROJECTIVE = 1
  integer, parameter :: SPHEREWARP_MODEL_MOBIUS = 2
  integer, parameter :: SPHEREWARP_MODEL_LOCAL_LINEAR = 3
  integer, parameter :: SPHEREWARP_MODEL_PENALIZED = 4
  integer, parameter :: SPHEREWARP_MODEL_AUTO = 5
  integer, parameter :: SPHEREWARP_MODEL_HARMONIC = 6
  integer, parameter :: SPHEREWARP_MODEL_REGIONS = 7
  integer, parameter :: SPHEREWARP_MODEL_REGISTRATION = 8
  integer, parameter :: SPHEREWARP_WARNING_NOT_CONVERGED = 1
  integer, parameter :: SPHEREWARP_WARNING_NOT_UNIQUE = 2
  integer, parameter :: SPHEREWARP_WARNING_DISTORTED = 4
  integer, parameter :: SPHEREWARP_WARNING_GRID_EDGE = 8
  integer, parameter :: SPHEREWARP_WARNING_DEGREE_TOO_LOW = 16
  integer, parameter :: SPHEREWARP_WARNING_POOR_FIT = 32
  integer, parameter :: SPHEREWARP_WARNING_FEW_PAIRS = 64
  integer, parameter :: SPHEREWARP_WARNING_UNEVEN_WEIGHTS = 128
  integer, parameter :: SPHEREWARP_WARNING_FOLDING = 256
  integer, parameter :: SPHEREWARP_WARNING_OUTLIERS = 512
  integer, parameter :: SPHEREWARP_WARNING_ROWS_DOUBTED = 1024
  integer, parameter :: SPHEREWARP_WARNING_MISFIT = 2048
  integer, parameter :: SPHEREWARP_WARNING_NO_ASSOCIATION = 4096
  integer, parameter :: SPHEREWARP_WARNING_MIRRORED = 8192
  integer, parameter :: SPHEREWARP_WARNING_SPATIAL_CORRELATION = 16384
  integer, parameter :: SPHEREWARP_VALUE_OBJECTIVE = 0
  integer, parameter :: SPHEREWARP_VALUE_ROUGHNESS = 1
  integer, parameter :: SPHEREWARP_VALUE_TRAINING_ERROR = 2
  integer, parameter :: SPHEREWARP_VALUE_CONCENTRATION = 3
  integer, parameter :: SPHEREWARP_VALUE_ITERATIONS = 4
  integer, parameter :: SPHEREWARP_VALUE_ROWS_USED = 5
  integer, parameter :: SPHEREWARP_VALUE_ROWS_LEFT_OUT = 6
  integer, parameter :: SPHEREWARP_VALUE_LOG_LIKELIHOOD = 7
  integer, parameter :: SPHEREWARP_VALUE_LAMBDA = 8
  integer, parameter :: SPHEREWARP_VALUE_DEGREE = 9
  integer, parameter :: SPHEREWARP_VALUE_PENALTY = 10
  integer, parameter :: SPHEREWARP_VALUE_DEGREES_OF_FREEDOM = 11
  integer, parameter :: SPHEREWARP_VALUE_LOG_MARGINAL_LIKELIHOOD = 12
  integer, parameter :: SPHEREWARP_VALUE_DURATION = 13
  integer, parameter :: SPHEREWARP_VALUE_RADIUS = 14
  integer, parameter :: SPHEREWARP_VALUE_POLE_LONGITUDE = 15
  integer, parameter :: SPHEREWARP_VALUE_POLE_LATITUDE = 16
  integer, parameter :: SPHEREWARP_VALUE_ROTATION_ANGLE = 17
  integer, parameter :: SPHEREWARP_VALUE_BANDWIDTH = 18
  integer, parameter :: SPHEREWARP_VALUE_VALIDATION_ERROR = 19
  integer, parameter :: SPHEREWARP_VALUE_ANALYSED = 20
  integer, parameter :: SPHEREWARP_VALUE_RESIDUAL_DEGREES_OF_FREEDOM = 21
  integer, parameter :: SPHEREWARP_VALUE_SIGMA = 22
  integer, parameter :: SPHEREWARP_VALUE_LIKELIHOOD_PARAMETERS = 23
  integer, parameter :: SPHEREWARP_VALUE_AIC = 24
  integer, parameter :: SPHEREWARP_VALUE_CHI_SQUARE = 25
  integer, parameter :: SPHEREWARP_VALUE_REDUCED_CHI_SQUARE = 26
  integer, parameter :: SPHEREWARP_VALUE_ROWS_DOUBTED = 27
  integer, parameter :: SPHEREWARP_VALUE_REFLECTED = 28
  integer, parameter :: SPHEREWARP_VALUE_RIGID_PROBABILITY = 29
  integer, parameter :: SPHEREWARP_VALUE_ASSOCIATION_P_VALUE = 30
  integer, parameter :: SPHEREWARP_VALUE_SPATIAL_P_VALUE = 31
  integer, parameter :: SPHEREWARP_VALUE_ELLIPSOID = 32
  integer, parameter :: SPHEREWARP_VALUE_SECOND_ORDER_LAMBDA = 33
  integer, parameter :: SPHEREWARP_VALUE_SECOND_ORDER_ROUGHNESS = 34
  integer, parameter :: SPHEREWARP_VALUE_CORRELATION = 35
  integer, parameter :: SPHEREWARP_VALUE_CORRELATION_BEFORE = 36
  integer, parameter :: SPHEREWARP_VALUE_DIFFERENCE = 37
  integer, parameter :: SPHEREWARP_VALUE_DIFFERENCE_BEFORE = 38
  integer, parameter :: SPHEREWARP_VALUE_DISPLACEMENT = 39
  integer, parameter :: SPHEREWARP_ARRAY_TRACE = 0
  integer, parameter :: SPHEREWARP_ARRAY_PARAMETERS = 1
  integer, parameter :: SPHEREWARP_ARRAY_TUNING_LAMBDA = 2
  integer, parameter :: SPHEREWARP_ARRAY_TUNING_DEGREE = 3
  integer, parameter :: SPHEREWARP_ARRAY_TUNING_ERROR = 4
  integer, parameter :: SPHEREWARP_ARRAY_TUNING_STANDARD_ERROR = 5
  integer, parameter :: SPHEREWARP_ARRAY_DIVERGENT_POWER = 6
  integer, parameter :: SPHEREWARP_ARRAY_ROTATIONAL_POWER = 7
  integer, parameter :: SPHEREWARP_ARRAY_DOUBTED_ROWS = 8
  integer, parameter :: SPHEREWARP_ARRAY_OUTLIER_ROWS = 9
  integer, parameter :: SPHEREWARP_ARRAY_REGIONS = 10
  integer, parameter :: SPHEREWARP_ARRAY_TUNING_SECOND_ORDER = 11
  integer, parameter :: SPHEREWARP_STOP_CONVERGED = 0
  integer, parameter :: SPHEREWARP_STOP_ITERATION_LIMIT = 1
  integer, parameter :: SPHEREWARP_STOP_STALLED = 2
  integer, parameter :: SPHEREWARP_STOP_SIZE_LIMIT = 3
  integer, parameter :: SPHEREWARP_SOLVER_GAUSS_NEWTON = 0
  integer, parameter :: SPHEREWARP_SOLVER_GRADIENT_ASCENT = 1
  integer, parameter :: SPHEREWARP_VARIANCE_MODEL = 0
  integer, parameter :: SPHEREWARP_VARIANCE_RESCALED = 1
  integer, parameter :: SPHEREWARP_VARIANCE_SANDWICH = 2
  integer, parameter :: SPHEREWARP_VARIANCE_SPATIAL = 3
  integer, parameter :: SPHEREWARP_PARAMETRIC_ROTATION = 0
  integer, parameter :: SPHEREWARP_PARAMETRIC_PROJECTIVE = 1
  integer, parameter :: SPHEREWARP_PARAMETRIC_MOBIUS = 2
  integer, parameter :: SPHEREWARP_CHOICE_DEGREE = 0
  integer, parameter :: SPHEREWARP_CHOICE_ZOOM = 1
  integer, parameter :: SPHEREWARP_CHOICE_ZOOM_LONGITUDE = 2
  integer, parameter :: SPHEREWARP_CHOICE_ZOOM_LATITUDE = 3
  integer, parameter :: SPHEREWARP_CHOICE_SMOOTHNESS = 4
  integer, parameter :: SPHEREWARP_CHOICE_OFFSET = 5
  integer, parameter :: SPHEREWARP_CHOICE_DIVERGENT_SCALE = 6
  integer, parameter :: SPHEREWARP_CHOICE_ROTATIONAL_SCALE = 7
  integer, parameter :: SPHEREWARP_CHOICE_MOBIUS_SCALE = 8
  integer, parameter :: SPHEREWARP_CHOICE_ZONAL_SCALE = 9
  integer, parameter :: SPHEREWARP_CHOICE_NOISE = 10
  integer, parameter :: SPHEREWARP_CHOICE_MOBIUS_BASE = 11
  integer, parameter :: SPHEREWARP_CHOICE_TRAVEL_RATE = 12
  integer, parameter :: SPHEREWARP_CHOICE_OVERTONE_SCALE = 13
  integer, parameter :: SPHEREWARP_DIAGNOSTIC_LEVERAGE = 0
  integer, parameter :: SPHEREWARP_DIAGNOSTIC_COOK_DISTANCE = 1
  integer, parameter :: SPHEREWARP_DIAGNOSTIC_P_VALUE = 2
  integer, parameter :: SPHEREWARP_PARAMETER_ESTIMATE = 0
  integer, parameter :: SPHEREWARP_PARAMETER_STANDARD_ERROR = 1
  integer, parameter :: SPHEREWARP_PARAMETER_STATISTIC = 2
  integer, parameter :: SPHEREWARP_PARAMETER_P_VALUE = 3
  integer, parameter :: SPHEREWARP_PARAMETER_LOWER = 4
  integer, parameter :: SPHEREWARP_PARAMETER_UPPER = 5
  integer, parameter :: SPHEREWARP_POLE_LONGITUDE = 0
  integer, parameter :: SPHEREWARP_POLE_LATITUDE = 1
  integer, parameter :: SPHEREWARP_POLE_RATE = 2
  integer, parameter :: SPHEREWARP_POLE_RATE_STANDARD_ERROR = 3
  integer, parameter :: SPHEREWARP_POLE_RATE_LOWER = 4
  integer, parameter :: SPHEREWARP_POLE_RATE_UPPER = 5
  integer, parameter :: SPHEREWARP_POLE_MAJOR = 6
  integer, parameter :: SPHEREWARP_POLE_MINOR = 7
  integer, parameter :: SPHEREWARP_POLE_AZIMUTH = 8
  integer, parameter :: SPHEREWARP_POLE_REGION_MAJOR = 9
  integer, parameter :: SPHEREWARP_POLE_REGION_MIDDLE = 10
  integer, parameter :: SPHEREWARP_POLE_REGION_MINOR = 11
  integer, parameter :: SPHEREWARP_SLIP_LONGITUDE = 1
  integer, parameter :: SPHEREWARP_SLIP_LATITUDE = 2
  integer, parameter :: SPHEREWARP_SLIP_STRIKE = 3
  integer, parameter :: SPHEREWARP_SLIP_LEFT = 4
  integer, parameter :: SPHEREWARP_SLIP_RIGHT = 5
  integer, parameter :: SPHEREWARP_SLIP_RIGHT_LATERAL = 6
  integer, parameter :: SPHEREWARP_SLIP_OPENING = 7
  integer, parameter :: SPHEREWARP_SLIP_RIGHT_LATERAL_ERROR = 8
  integer, parameter :: SPHEREWARP_SLIP_OPENING_ERROR = 9
  integer, parameter :: SPHEREWARP_SLIP_CORRELATION = 10
  integer, parameter :: SPHEREWARP_TARGET_MEAN = 0
  integer, parameter :: SPHEREWARP_TARGET_OBSERVATION = 1
  integer, parameter :: SPHEREWARP_ELLIPSOID_SPHERE = 0
  integer, parameter :: SPHEREWARP_ELLIPSOID_WGS84 = 1
  integer, parameter :: SPHEREWARP_ELLIPSOID_GRS80 = 2
  integer, parameter :: SPHEREWARP_STRAIN_EAST = 1
  integer, parameter :: SPHEREWARP_STRAIN_CROSS = 2
  integer, parameter :: SPHEREWARP_STRAIN_NORTH = 3
  integer, parameter :: SPHEREWARP_STRAIN_ROTATION = 4
  integer, parameter :: SPHEREWARP_STRAIN_DILATATION = 5
  integer, parameter :: SPHEREWARP_STRAIN_MAX_SHEAR = 6
  integer, parameter :: SPHEREWARP_STRAIN_GREATEST = 7
  integer, parameter :: SPHEREWARP_STRAIN_LEAST = 8
  integer, parameter :: SPHEREWARP_STRAIN_AZIMUTH = 9
  integer, parameter :: SPHEREWARP_STRAIN_MAGNITUDE = 10
  integer, parameter :: SPHEREWARP_STAGE_ORTHOGONAL = 0
  integer, parameter :: SPHEREWARP_STAGE_PROJECTIVE = 1
  integer, parameter :: SPHEREWARP_STAGE_MOBIUS = 2
  integer, parameter :: SPHEREWARP_STAGE_TWIST = 3
  integer, parameter :: SPHEREWARP_STAGE_FIELD = 4
  integer, parameter :: SPHEREWARP_STAGE_INVERSE_FIELD = 5
  integer, parameter :: SPHEREWARP_STAGE_FLOW = 6
  integer, parameter :: SPHEREWARP_STAGE_INVERSE_FLOW = 7
  integer, parameter :: SPHEREWARP_STAGE_LAYERED_FLOW = 8
  integer, parameter :: SPHEREWARP_STAGE_INVERSE_LAYERED_FLOW = 9
  integer, parameter :: SPHEREWARP_PENALTY_R = 0
  integer, parameter :: SPHEREWARP_PENALTY_Q = 1
  integer, parameter :: SPHEREWARP_PENALTY_SECOND_ORDER = 2
  integer, parameter :: SPHEREWARP_PURPOSE_ANALYSIS = 0
  integer, parameter :: SPHEREWARP_PURPOSE_FIT = 1
  integer, parameter :: SPHEREWARP_PURPOSE_GRID = 2
  integer, parameter :: SPHEREWARP_PURPOSE_PLACES = 3
  integer, parameter :: SPHEREWARP_PURPOSE_QUERY = 4
  integer, parameter :: SPHEREWARP_PURPOSE_VELOCITY = 5
  integer, parameter :: SPHEREWARP_ROLE_LON = 0
  integer, parameter :: SPHEREWARP_ROLE_LAT = 1
  integer, parameter :: SPHEREWARP_ROLE_U = 2
  integer, parameter :: SPHEREWARP_ROLE_V = 3
  integer, parameter :: SPHEREWARP_ROLE_SPEED = 4
  integer, parameter :: SPHEREWARP_ROLE_DIRECTION = 5
  integer, parameter :: SPHEREWARP_ROLE_TO_DIRECTION = 6
  integer, parameter :: SPHEREWARP_ROLE_RADIAL = 7
  integer, parameter :: SPHEREWARP_ROLE_BEARING = 8
  integer, parameter :: SPHEREWARP_ROLE_VALUE = 9
  integer, parameter :: SPHEREWARP_ROLE_TIME = 10
  integer, parameter :: SPHEREWARP_ROLE_PRESSURE = 11
  integer, parameter :: SPHEREWARP_ROLE_HEIGHT = 12
  integer, parameter :: SPHEREWARP_ROLE_DEPTH = 13
  integer, parameter :: SPHEREWARP_ROLE_STATION = 14
  integer, parameter :: SPHEREWARP_ROLE_SIGMA_U = 15
  integer, parameter :: SPHEREWARP_ROLE_SIGMA_V = 16
  integer, parameter :: SPHEREWARP_ROLE_CORRELATION = 17
  integer, parameter :: SPHEREWARP_ROLE_BACKGROUND_U = 18
  integer, parameter :: SPHEREWARP_ROLE_BACKGROUND_V = 19
  integer, parameter :: SPHEREWARP_ROLE_SIGMA = 20
  integer, parameter :: SPHEREWARP_ROLE_BACKGROUND = 21
  integer, parameter :: SPHEREWARP_ROLE_WEIGHTS = 22
  integer, parameter :: SPHEREWARP_ROLE_COVARIATE = 23
  integer, parameter :: SPHEREWARP_ROLE_ERROR_SHARING = 24
  integer, parameter :: SPHEREWARP_TABLE_TEXT_WANTED = 0
  integer, parameter :: SPHEREWARP_TABLE_TEXT_CANDIDATES = 1
  integer, parameter :: SPHEREWARP_TABLE_TEXT_NAMES = 2
  integer, parameter :: SPHEREWARP_TABLE_TEXT_UNITS = 3
  integer, parameter :: SPHEREWARP_TABLE_TEXT_AXES = 4
  integer, parameter :: SPHEREWARP_TABLE_TEXT_MEDIUM = 5
  integer, parameter :: SPHEREWARP_TABLE_TEXT_SUMMARY = 6
  integer, parameter :: SPHEREWARP_TABLE_TEXT_WARNINGS = 7
  integer, parameter :: SPHEREWARP_TABLE_TEXT_GIVEN_UNITS = 8
  integer, parameter :: SPHEREWARP_COLUMN_TIME = 0
  integer, parameter :: SPHEREWARP_COLUMN_PRESSURE = 1
  integer, parameter :: SPHEREWARP_COLUMN_HEIGHT = 2
  integer, parameter :: SPHEREWARP_COLUMN_SIGMA_U = 3
  integer, parameter :: SPHEREWARP_COLUMN_SIGMA_V = 4
  integer, parameter :: SPHEREWARP_COLUMN_CORRELATION = 5
  integer, parameter :: SPHEREWARP_COLUMN_STATION = 6
  integer, parameter :: SPHEREWARP_COLUMN_BACKGROUND_U = 7
  integer, parameter :: SPHEREWARP_COLUMN_BACKGROUND_V = 8
  integer, parameter :: SPHEREWARP_COLUMN_ERROR_SHARING = 9
  integer, parameter :: SPHEREWARP_PREDICTAND_VALUE = 0
  integer, parameter :: SPHEREWARP_PREDICTAND_EAST_GRADIENT = 1
  integer, parameter :: SPHEREWARP_PREDICTAND_NORTH_GRADIENT = 2
  integer, parameter :: SPHEREWARP_PREDICTAND_U = 3
  integer, parameter :: SPHEREWARP_PREDICTAND_V = 4
  integer, parameter :: SPHEREWARP_PREDICTAND_VORTICITY = 5
  integer, parameter :: SPHEREWARP_PREDICTAND_DIVERGENCE = 6
  integer, parameter :: SPHEREWARP_PREDICTAND_STRETCHING = 7
  integer, parameter :: SPHEREWARP_PREDICTAND_SHEARING = 8
  integer, parameter :: SPHEREWARP_MEASURE_MEAN_ERROR = 0
  integer, parameter :: SPHEREWARP_MEASURE_RMS_ERROR = 1
  integer, parameter :: SPHEREWARP_MEASURE_COVERAGE = 2
  integer, parameter :: SPHEREWARP_MEASURE_LOG_LOSS = 3
  integer, parameter :: SPHEREWARP_ROW_STATUS_USED = 0
  integer, parameter :: SPHEREWARP_ROW_STATUS_DOUBTED = 1
  integer, parameter :: SPHEREWARP_ROW_STATUS_REJECTED = 2
  integer, parameter :: SPHEREWARP_ROW_STATUS_MISSING = 3
  integer, parameter :: SPHEREWARP_ROW_STATUS_COPY = 4
  integer, parameter :: SPHEREWARP_ANALYSIS_VALUE_ROWS_USED = 0
  integer, parameter :: SPHEREWARP_ANALYSIS_VALUE_ROWS_DOUBTED = 1
  integer, parameter :: SPHEREWARP_ANALYSIS_VALUE_ROWS_REJECTED = 2
  integer, parameter :: SPHEREWARP_ANALYSIS_VALUE_ROWS_MISSING = 3
  integer, parameter :: SPHEREWARP_ANALYSIS_VALUE_ROWS_COPIED = 4
  integer, parameter :: SPHEREWARP_ANALYSIS_VALUE_ROWS = 5
  integer, parameter :: SPHEREWARP_ANALYSIS_VALUE_STATIONS = 6
  integer, parameter :: SPHEREWARP_ANALYSIS_VALUE_RADIUS = 7
  integer, parameter :: SPHEREWARP_ANALYSIS_VALUE_LOO_ERROR = 8
  integer, parameter :: SPHEREWARP_ANALYSIS_VALUE_LOO_RMS_ERROR = 9
  integer, parameter :: SPHEREWARP_ANALYSIS_VALUE_LOO_COVERAGE = 10
  integer, parameter :: SPHEREWARP_ANALYSIS_VALUE_RMS_SPEED = 11
  integer, parameter :: SPHEREWARP_ANALYSIS_VALUE_GROSS_ERROR_RATE = 12
  integer, parameter :: SPHEREWARP_ANALYSIS_VALUE_LOWEST_LEVEL = 13
  integer, parameter :: SPHEREWARP_ANALYSIS_VALUE_HIGHEST_LEVEL = 14
  integer, parameter :: SPHEREWARP_ANALYSIS_VALUE_FIRST_TIME = 15
  integer, parameter :: SPHEREWARP_ANALYSIS_VALUE_LAST_TIME = 16
  integer, parameter :: SPHEREWARP_ANALYSIS_VALUE_HAS_BACKGROUND = 17
  integer, parameter :: SPHEREWARP_ANALYSIS_VALUE_HAS_PRESSURE = 18
  integer, parameter :: SPHEREWARP_ANALYSIS_VALUE_SUSPECT_STATIONS = 19
  integer, parameter :: SPHEREWARP_ANALYSIS_VALUE_SIDES = 20
  integer, parameter :: SPHEREWARP_ANALYSIS_VALUE_COAST_RADIALS = 21
  integer, parameter :: SPHEREWARP_ANALYSIS_ARRAY_RESIDUAL_U = 0
  integer, parameter :: SPHEREWARP_ANALYSIS_ARRAY_RESIDUAL_V = 1
  integer, parameter :: SPHEREWARP_ANALYSIS_ARRAY_STANDARDIZED_U = 2
  integer, parameter :: SPHEREWARP_ANALYSIS_ARRAY_STANDARDIZED_V = 3
  integer, parameter :: SPHEREWARP_ANALYSIS_ARRAY_DOUBT = 4
  integer, parameter :: SPHEREWARP_ANALYSIS_ARRAY_SET_ERROR = 5
  integer, parameter :: SPHEREWARP_ANALYSIS_ARRAY_STATED_ERROR_RATIO = 6
  integer, parameter :: SPHEREWARP_ANALYSIS_ARRAY_COVARIATE_USED = 7
  integer, parameter :: SPHEREWARP_ANALYSIS_ARRAY_COVARIATE_SLOPE = 8
  integer, parameter :: SPHEREWARP_ANALYSIS_ARRAY_SUSPECT_STATION = 9
  integer, parameter :: SPHEREWARP_ANALYSIS_ARRAY_LINE_USED = 10
  integer, parameter :: SPHEREWARP_ANALYSIS_ARRAY_LOCKING_DEPTH = 11
  integer, parameter :: SPHEREWARP_ANALYSIS_WARNING_FEW_STATIONS = 1
  integer, parameter :: SPHEREWARP_ANALYSIS_WARNING_ROWS_REJECTED = 2
  integer, parameter :: SPHEREWARP_ANALYSIS_WARNING_ROWS_SUSPECT = 4
  integer, parameter :: SPHEREWARP_ANALYSIS_WARNING_NO_SKILL = 8
  integer, parameter :: SPHEREWARP_ANALYSIS_WARNING_ONE_LEVEL = 16
  integer, parameter :: SPHEREWARP_ANALYSIS_WARNING_ONE_TIME = 32
  integer, parameter :: SPHEREWARP_ANALYSIS_WARNING_ONE_DIRECTION = 64
  integer, parameter :: SPHEREWARP_ANALYSIS_WARNING_STATED_ERRORS = 128
  integer, parameter :: SPHEREWARP_ANALYSIS_WARNING_SETTINGS_MISMATCH = 256
  integer, parameter :: SPHEREWARP_ANALYSIS_WARNING_SUSPECT_STATIONS = 512
  integer, parameter :: SPHEREWARP_ANALYSIS_WARNING_CORRELATED_RESIDUALS = 1024
  integer, parameter :: SPHEREWARP_ANALYSIS_WARNING_NOTHING_TRACKED = 2048
  integer, parameter :: SPHEREWARP_SETTING_LENGTH = 0
  integer, parameter :: SPHEREWARP_SETTING_ROTATIONAL_VARIANCE = 1
  integer, parameter :: SPHEREWARP_SETTING_DIVERGENT_VARIANCE = 2
  integer, parameter :: SPHEREWARP_SETTING_PRESSURE_SCALE = 3
  integer, parameter :: SPHEREWARP_SETTING_HEIGHT_SCALE = 4
  integer, parameter :: SPHEREWARP_SETTING_TIME_SCALE = 5
  integer, parameter :: SPHEREWARP_SETTING_NOISE = 6
  integer, parameter :: SPHEREWARP_SETTING_ELONGATION = 7
  integer, parameter :: SPHEREWARP_SETTING_VARIANCE = 8
  integer, parameter :: SPHEREWARP_SETTING_COVARIATE_SCALE = 9
  integer, parameter :: SPHEREWARP_SETTING_STATION_BIAS = 10
  integer, parameter :: SPHEREWARP_SETTING_LOCKING_DEPTH = 11
  integer, parameter :: SPHEREWARP_PART_BOTH = 0
  integer, parameter :: SPHEREWARP_PART_ROTATIONAL = 1
  integer, parameter :: SPHEREWARP_PART_DIVERGENT = 2
  integer, parameter :: SPHEREWARP_QUANTITY_VORTICITY = 0
  integer, parameter :: SPHEREWARP_QUANTITY_DIVERGENCE = 1
  integer, parameter :: SPHEREWARP_QUANTITY_STREAM_FUNCTION = 2
  integer, parameter :: SPHEREWARP_QUANTITY_VELOCITY_POTENTIAL = 3
  integer, parameter :: SPHEREWARP_QUANTITY_STRETCHING = 4
  integer, parameter :: SPHEREWARP_QUANTITY_SHEARING = 5
  integer, parameter :: SPHEREWARP_FATE_ARRIVED = 0
  integer, parameter :: SPHEREWARP_FATE_LEFT_GRID = 1
  integer, parameter :: SPHEREWARP_FATE_ENTERED_GAP = 2
  integer, parameter :: SPHEREWARP_FATE_LEFT_DATA = 3
  integer, parameter :: SPHEREWARP_FATE_BEACHED = 4
  integer, parameter :: SPHEREWARP_FLOW_VALUE_DEGREE = 0
  integer, parameter :: SPHEREWARP_FLOW_VALUE_RADIUS = 1
  integer, parameter :: SPHEREWARP_FLOW_VALUE_ZOOM = 2
  integer, parameter :: SPHEREWARP_FLOW_VALUE_ZOOM_LONGITUDE = 3
  integer, parameter :: SPHEREWARP_FLOW_VALUE_ZOOM_LATITUDE = 4
  integer, parameter :: SPHEREWARP_FLOW_VALUE_SPEED = 5
  integer, parameter :: SPHEREWARP_FLOW_VALUE_ERROR = 6
  integer, parameter :: SPHEREWARP_FLOW_VALUE_ALLOWED_ERROR = 7
  integer, parameter :: SPHEREWARP_FLOW_VALUE_NODES_USED = 8
  integer, parameter :: SPHEREWARP_FLOW_VALUE_NODES_FILLED = 9
  integer, parameter :: SPHEREWARP_FLOW_VALUE_NODES_IGNORED = 10
  integer, parameter :: SPHEREWARP_FLOW_VALUE_TIMES_SKIPPED = 11
  integer, parameter :: SPHEREWARP_FLOW_VALUE_LAYERS = 12
  integer, parameter :: SPHEREWARP_FLOW_VALUE_IS_INCREMENT = 13
  integer, parameter :: SPHEREWARP_FLOW_VALUE_JUMP_WIDTH = 14
  integer, parameter :: SPHEREWARP_BOUNDARY_FAULT = 0
  integer, parameter :: SPHEREWARP_BOUNDARY_COAST = 1
  integer, parameter :: SPHEREWARP_RESAMPLING_LINEAR = 0
  integer, parameter :: SPHEREWARP_RESAMPLING_NEAREST = 1
  integer, parameter :: SPHEREWARP_ADVECTION_CUBIC = 0
  integer, parameter :: SPHEREWARP_ADVECTION_MONOTONE = 1
  integer, parameter :: SPHEREWARP_ADVECTION_CONSERVATIVE = 2
  integer, parameter :: SPHEREWARP_ADVECTION_MONOTONE_CONSERVATIVE = 3
end module

module spherewarp_c_api
  use, intrinsic :: iso_c_binding
  implicit none

  type :: spherewarp_analysis
    type(c_ptr) :: handle = c_null_ptr
  end type
  type :: spherewarp_boundaries
    type(c_ptr) :: handle = c_null_ptr
  end type
  type :: spherewarp_data
    type(c_ptr) :: handle = c_null_ptr
  end type
  type :: spherewarp_flow
    type(c_ptr) :: handle = c_null_ptr
  end type
  type :: spherewarp_hyperwarp
    type(c_ptr) :: handle = c_null_ptr
  end type
  type :: spherewarp_images
    type(c_ptr) :: handle = c_null_ptr
  end type
  type :: spherewarp_model
    type(c_ptr) :: handle = c_null_ptr
  end type
  type :: spherewarp_observations
    type(c_ptr) :: handle = c_null_ptr
  end type
  type :: spherewarp_options
    type(c_ptr) :: handle = c_null_ptr
  end type
  type :: spherewarp_table
    type(c_ptr) :: handle = c_null_ptr
  end type
  type :: spherewarp_warp
    type(c_ptr) :: handle = c_null_ptr
  end type

  interface
    pure type(c_ptr) function c_version() bind(c, name='spherewarp_version')
      import
    end function
    pure type(c_ptr) function c_last_error() bind(c, name='spherewarp_last_error')
      import
    end function
    pure type(c_ptr) function c_warning_message(warning) bind(c, name='spherewarp_warning_message')
      import
      integer(c_int32_t), value :: warning
    end function
    integer(c_int32_t) function c_xyz_from_lonlat(lon, lat, n, out) bind(c, name='spherewarp_xyz_from_lonlat')
      import
      type(c_ptr), value :: lon
      type(c_ptr), value :: lat
      integer(c_size_t), value :: n
      type(c_ptr), value :: out
    end function
    integer(c_int32_t) function c_lonlat_from_xyz(x, n, lon, lat) bind(c, name='spherewarp_lonlat_from_xyz')
      import
      type(c_ptr), value :: x
      integer(c_size_t), value :: n
      type(c_ptr), value :: lon
      type(c_ptr), value :: lat
    end function
    integer(c_int32_t) function c_velocity_from_wind(speed, direction, n, u, v) bind(c, &
        name='spherewarp_velocity_from_wind')
      import
      type(c_ptr), value :: speed
      type(c_ptr), value :: direction
      integer(c_size_t), value :: n
      type(c_ptr), value :: u
      type(c_ptr), value :: v
    end function
    integer(c_int32_t) function c_wind_from_velocity(u, v, n, speed, direction) bind(c, &
        name='spherewarp_wind_from_velocity')
      import
      type(c_ptr), value :: u
      type(c_ptr), value :: v
      integer(c_size_t), value :: n
      type(c_ptr), value :: speed
      type(c_ptr), value :: direction
    end function
    integer(c_int32_t) function c_lonlat_from_velocity(lon, lat, u, v, n, duration, radius, to_lon, to_lat) bind(c, &
        name='spherewarp_lonlat_from_velocity')
      import
      type(c_ptr), value :: lon
      type(c_ptr), value :: lat
      type(c_ptr), value :: u
      type(c_ptr), value :: v
      integer(c_size_t), value :: n
      real(c_double), value :: duration
      real(c_double), value :: radius
      type(c_ptr), value :: to_lon
      type(c_ptr), value :: to_lat
    end function
    integer(c_int32_t) function c_velocity_from_lonlat(lon, lat, to_lon, to_lat, n, duration, radius, u, v) bind(c, &
        name='spherewarp_velocity_from_lonlat')
      import
      type(c_ptr), value :: lon
      type(c_ptr), value :: lat
      type(c_ptr), value :: to_lon
      type(c_ptr), value :: to_lat
      integer(c_size_t), value :: n
      real(c_double), value :: duration
      real(c_double), value :: radius
      type(c_ptr), value :: u
      type(c_ptr), value :: v
    end function
    integer(c_int32_t) function c_distance(x, y, n, out) bind(c, name='spherewarp_distance')
      import
      type(c_ptr), value :: x
      type(c_ptr), value :: y
      integer(c_size_t), value :: n
      type(c_ptr), value :: out
    end function
    integer(c_int32_t) function c_data_from_xyz(x, y, weights, n, out) bind(c, name='spherewarp_data_from_xyz')
      import
      type(c_ptr), value :: x
      type(c_ptr), value :: y
      type(c_ptr), value :: weights
      integer(c_size_t), value :: n
      type(c_ptr), intent(inout) :: out
    end function
    integer(c_int32_t) function c_data_from_lonlat(lon, lat, to_lon, to_lat, weights, n, out) bind(c, &
        name='spherewarp_data_from_lonlat')
      import
      type(c_ptr), value :: lon
      type(c_ptr), value :: lat
      type(c_ptr), value :: to_lon
      type(c_ptr), value :: to_lat
      type(c_ptr), value :: weights
      integer(c_size_t), value :: n
      type(c_ptr), intent(inout) :: out
    end function
    integer(c_int32_t) function c_data_from_velocity(lon, lat, u, v, weights, n, duration, radius, out) bind(c, &
        name='spherewarp_data_from_velocity')
      import
      type(c_ptr), value :: lon
      type(c_ptr), value :: lat
      type(c_ptr), value :: u
      type(c_ptr), value :: v
      type(c_ptr), value :: weights
      integer(c_size_t), value :: n
      real(c_double), value :: duration
      real(c_double), value :: radius
      type(c_ptr), intent(inout) :: out
    end function
    integer(c_int32_t) function c_data_from_geodetic_velocity(lon, lat, u, v, weights, n, duration, radius, ellipsoid, &
        out) bind(c, name='spherewarp_data_from_geodetic_velocity')
      import
      type(c_ptr), value :: lon
      type(c_ptr), value :: lat
      type(c_ptr), value :: u
      type(c_ptr), value :: v
      type(c_ptr), value :: weights
      integer(c_size_t), value :: n
      real(c_double), value :: duration
      real(c_double), value :: radius
      integer(c_int32_t), value :: ellipsoid
      type(c_ptr), intent(inout) :: out
    end function
    integer(c_int32_t) function c_data_with_errors(data, sigma_east, sigma_north, correlation, n, out) bind(c, &
        name='spherewarp_data_with_errors')
      import
      type(c_ptr), value :: data
      type(c_ptr), value :: sigma_east
      type(c_ptr), value :: sigma_north
      type(c_ptr), value :: correlation
      integer(c_size_t), value :: n
      type(c_ptr), intent(inout) :: out
    end function
    integer(c_int32_t) function c_data_rows(data, rows, used) bind(c, name='spherewarp_data_rows')
      import
      type(c_ptr), value :: data
      type(c_ptr), value :: rows
      type(c_ptr), value :: used
    end function
    subroutine c_data_free(data) bind(c, name='spherewarp_data_free')
      import
      type(c_ptr), value :: data
    end subroutine
    integer(c_int32_t) function c_options_new(out) bind(c, name='spherewarp_options_new')
      import
      type(c_ptr), intent(inout) :: out
    end function
    integer(c_int32_t) function c_options_set_threads(options, threads) bind(c, name='spherewarp_options_set_threads')
      import
      type(c_ptr), value :: options
      integer(c_int32_t), value :: threads
    end function
    integer(c_int32_t) function c_options_set_progress(options, progress, context) bind(c, &
        name='spherewarp_options_set_progress')
      import
      type(c_ptr), value :: options
      type(c_funptr), value :: progress
      type(c_ptr), value :: context
    end function
    integer(c_int32_t) function c_options_set_max_iterations(options, iterations) bind(c, &
        name='spherewarp_options_set_max_iterations')
      import
      type(c_ptr), value :: options
      integer(c_int32_t), value :: iterations
    end function
    integer(c_int32_t) function c_options_set_tolerance(options, tolerance) bind(c, &
        name='spherewarp_options_set_tolerance')
      import
      type(c_ptr), value :: options
      real(c_double), value :: tolerance
    end function
    integer(c_int32_t) function c_options_set_solver(options, solver) bind(c, name='spherewarp_options_set_solver')
      import
      type(c_ptr), value :: options
      integer(c_int32_t), value :: solver
    end function
    integer(c_int32_t) function c_options_set_step_size(options, step_size) bind(c, &
        name='spherewarp_options_set_step_size')
      import
      type(c_ptr), value :: options
      real(c_double), value :: step_size
    end function
    integer(c_int32_t) function c_options_set_penalty(options, penalty) bind(c, name='spherewarp_options_set_penalty')
      import
      type(c_ptr), value :: options
      integer(c_int32_t), value :: penalty
    end function
    integer(c_int32_t) function c_options_set_second_order(options, lambdas, lambda_count) bind(c, &
        name='spherewarp_options_set_second_order')
      import
      type(c_ptr), value :: options
      type(c_ptr), value :: lambdas
      integer(c_size_t), value :: lambda_count
    end function
    integer(c_int32_t) function c_options_set_folds(options, folds, seed) bind(c, name='spherewarp_options_set_folds')
      import
      type(c_ptr), value :: options
      integer(c_int32_t), value :: folds
      integer(c_int64_t), value :: seed
    end function
    integer(c_int32_t) function c_options_set_holdout(options, fraction, seed) bind(c, &
        name='spherewarp_options_set_holdout')
      import
      type(c_ptr), value :: options
      real(c_double), value :: fraction
      integer(c_int64_t), value :: seed
    end function
    integer(c_int32_t) function c_options_set_max_degree(options, degree) bind(c, &
        name='spherewarp_options_set_max_degree')
      import
      type(c_ptr), value :: options
      integer(c_int32_t), value :: degree
    end function
    integer(c_int32_t) function c_options_set_choice(options, choice, value) bind(c, &
        name='spherewarp_options_set_choice')
      import
      type(c_ptr), value :: options
      integer(c_int32_t), value :: choice
      real(c_double), value :: value
    end function
    subroutine c_options_free(options) bind(c, name='spherewarp_options_free')
      import
      type(c_ptr), value :: options
    end subroutine
    integer(c_int32_t) function c_fit_auto(data, options, out) bind(c, name='spherewarp_fit_auto')
      import
      type(c_ptr), value :: data
      type(c_ptr), value :: options
      type(c_ptr), intent(inout) :: out
    end function
    integer(c_int32_t) function c_fit(data, lambda, degree, options, out) bind(c, name='spherewarp_fit')
      import
      type(c_ptr), value :: data
      real(c_double), value :: lambda
      integer(c_int32_t), value :: degree
      type(c_ptr), value :: options
      type(c_ptr), intent(inout) :: out
    end function
    integer(c_int32_t) function c_fit_tuned(data, lambdas, lambda_count, degrees, degree_count, folds, n, options, &
        out) bind(c, name='spherewarp_fit_tuned')
      import
      type(c_ptr), value :: data
      type(c_ptr), value :: lambdas
      integer(c_size_t), value :: lambda_count
      type(c_ptr), value :: degrees
      integer(c_size_t), value :: degree_count
      type(c_ptr), value :: folds
      integer(c_size_t), value :: n
      type(c_ptr), value :: options
      type(c_ptr), intent(inout) :: out
    end function
    integer(c_int32_t) function c_fit_parametric(data, kind, options, out) bind(c, name='spherewarp_fit_parametric')
      import
      type(c_ptr), value :: data
      integer(c_int32_t), value :: kind
      type(c_ptr), value :: options
      type(c_ptr), intent(inout) :: out
    end function
    integer(c_int32_t) function c_fit_harmonic(data, degree, options, out) bind(c, name='spherewarp_fit_harmonic')
      import
      type(c_ptr), value :: data
      integer(c_int32_t), value :: degree
      type(c_ptr), value :: options
      type(c_ptr), intent(inout) :: out
    end function
    integer(c_int32_t) function c_fit_local_linear(data, bandwidth, options, out) bind(c, &
        name='spherewarp_fit_local_linear')
      import
      type(c_ptr), value :: data
      real(c_double), value :: bandwidth
      type(c_ptr), value :: options
      type(c_ptr), intent(inout) :: out
    end function
    integer(c_int32_t) function c_minimize_roughness(warp, degree, options, out) bind(c, &
        name='spherewarp_minimize_roughness')
      import
      type(c_ptr), value :: warp
      integer(c_int32_t), value :: degree
      type(c_ptr), value :: options
      type(c_ptr), intent(inout) :: out
    end function
    integer(c_int32_t) function c_options_set_start(options, start) bind(c, name='spherewarp_options_set_start')
      import
      type(c_ptr), value :: options
      type(c_ptr), value :: start
    end function
    integer(c_int32_t) function c_options_set_choices_from(options, model) bind(c, &
        name='spherewarp_options_set_choices_from')
      import
      type(c_ptr), value :: options
      type(c_ptr), value :: model
    end function
    integer(c_int32_t) function c_model_warp(model, out) bind(c, name='spherewarp_model_warp')
      import
      type(c_ptr), value :: model
      type(c_ptr), intent(inout) :: out
    end function
    integer(c_int32_t) function c_model_kind(model, out) bind(c, name='spherewarp_model_kind')
      import
      type(c_ptr), value :: model
      type(c_ptr), value :: out
    end function
    integer(c_int32_t) function c_model_stop_reason(model, out) bind(c, name='spherewarp_model_stop_reason')
      import
      type(c_ptr), value :: model
      type(c_ptr), value :: out
    end function
    integer(c_int32_t) function c_model_warnings(model, out) bind(c, name='spherewarp_model_warnings')
      import
      type(c_ptr), value :: model
      type(c_ptr), value :: out
    end function
    integer(c_int32_t) function c_model_value(model, key, out) bind(c, name='spherewarp_model_value')
      import
      type(c_ptr), value :: model
      integer(c_int32_t), value :: key
      type(c_ptr), value :: out
    end function
    integer(c_int32_t) function c_model_array(model, key, buffer, capacity, size) bind(c, &
        name='spherewarp_model_array')
      import
      type(c_ptr), value :: model
      integer(c_int32_t), value :: key
      type(c_ptr), value :: buffer
      integer(c_size_t), value :: capacity
      type(c_ptr), value :: size
    end function
    integer(c_int32_t) function c_model_choice(model, choice, out) bind(c, name='spherewarp_model_choice')
      import
      type(c_ptr), value :: model
      integer(c_int32_t), value :: choice
      type(c_ptr), value :: out
    end function
    subroutine c_model_free(model) bind(c, name='spherewarp_model_free')
      import
      type(c_ptr), value :: model
    end subroutine
    integer(c_int32_t) function c_model_predict(model, x, n, options, out) bind(c, name='spherewarp_model_predict')
      import
      type(c_ptr), value :: model
      type(c_ptr), value :: x
      integer(c_size_t), value :: n
      type(c_ptr), value :: options
      type(c_ptr), value :: out
    end function
    integer(c_int32_t) function c_model_predict_lonlat(model, lon, lat, n, options, to_lon, to_lat) bind(c, &
        name='spherewarp_model_predict_lonlat')
      import
      type(c_ptr), value :: model
      type(c_ptr), value :: lon
      type(c_ptr), value :: lat
      integer(c_size_t), value :: n
      type(c_ptr), value :: options
      type(c_ptr), value :: to_lon
      type(c_ptr), value :: to_lat
    end function
    integer(c_int32_t) function c_model_predict_velocity(model, lon, lat, n, duration, radius, options, u, v) bind(c, &
        name='spherewarp_model_predict_velocity')
      import
      type(c_ptr), value :: model
      type(c_ptr), value :: lon
      type(c_ptr), value :: lat
      integer(c_size_t), value :: n
      real(c_double), value :: duration
      real(c_double), value :: radius
      type(c_ptr), value :: options
      type(c_ptr), value :: u
      type(c_ptr), value :: v
    end function
    integer(c_int32_t) function c_model_score(model, data, options, squared_error, angular_error) bind(c, &
        name='spherewarp_model_score')
      import
      type(c_ptr), value :: model
      type(c_ptr), value :: data
      type(c_ptr), value :: options
      type(c_ptr), value :: squared_error
      type(c_ptr), value :: angular_error
    end function
    integer(c_int32_t) function c_model_residuals(model, data, n, options, out) bind(c, &
        name='spherewarp_model_residuals')
      import
      type(c_ptr), value :: model
      type(c_ptr), value :: data
      integer(c_size_t), value :: n
      type(c_ptr), value :: options
      type(c_ptr), value :: out
    end function
    integer(c_int32_t) function c_warp_apply(warp, x, n, options, out) bind(c, name='spherewarp_warp_apply')
      import
      type(c_ptr), value :: warp
      type(c_ptr), value :: x
      integer(c_size_t), value :: n
      type(c_ptr), value :: options
      type(c_ptr), value :: out
    end function
    integer(c_int32_t) function c_warp_apply_lonlat(warp, lon, lat, n, options, to_lon, to_lat) bind(c, &
        name='spherewarp_warp_apply_lonlat')
      import
      type(c_ptr), value :: warp
      type(c_ptr), value :: lon
      type(c_ptr), value :: lat
      integer(c_size_t), value :: n
      type(c_ptr), value :: options
      type(c_ptr), value :: to_lon
      type(c_ptr), value :: to_lat
    end function
    integer(c_int32_t) function c_warp_apply_velocity(warp, lon, lat, n, duration, radius, options, u, v) bind(c, &
        name='spherewarp_warp_apply_velocity')
      import
      type(c_ptr), value :: warp
      type(c_ptr), value :: lon
      type(c_ptr), value :: lat
      integer(c_size_t), value :: n
      real(c_double), value :: duration
      real(c_double), value :: radius
      type(c_ptr), value :: options
      type(c_ptr), value :: u
      type(c_ptr), value :: v
    end function
    integer(c_int32_t) function c_warp_score(warp, data, options, squared_error, angular_error) bind(c, &
        name='spherewarp_warp_score')
      import
      type(c_ptr), value :: warp
      type(c_ptr), value :: data
      type(c_ptr), value :: options
      type(c_ptr), value :: squared_error
      type(c_ptr), value :: angular_error
    end function
    integer(c_int32_t) function c_model_covariance(model, x, n, target, options, out) bind(c, &
        name='spherewarp_model_covariance')
      import
      type(c_ptr), value :: model
      type(c_ptr), value :: x
      integer(c_size_t), value :: n
      integer(c_int32_t), value :: target
      type(c_ptr), value :: options
      type(c_ptr), value :: out
    end function
    integer(c_int32_t) function c_model_covariance_velocity(model, lon, lat, n, duration, radius, target, options, &
        out) bind(c, name='spherewarp_model_covariance_velocity')
      import
      type(c_ptr), value :: model
      type(c_ptr), value :: lon
      type(c_ptr), value :: lat
      integer(c_size_t), value :: n
      real(c_double), value :: duration
      real(c_double), value :: radius
      integer(c_int32_t), value :: target
      type(c_ptr), value :: options
      type(c_ptr), value :: out
    end function
    integer(c_int32_t) function c_model_draw(model, seed, options, out) bind(c, name='spherewarp_model_draw')
      import
      type(c_ptr), value :: model
      integer(c_int64_t), value :: seed
      type(c_ptr), value :: options
      type(c_ptr), intent(inout) :: out
    end function
    integer(c_int32_t) function c_model_loo_residuals(model, data, n, options, out) bind(c, &
        name='spherewarp_model_loo_residuals')
      import
      type(c_ptr), value :: model
      type(c_ptr), value :: data
      integer(c_size_t), value :: n
      type(c_ptr), value :: options
      type(c_ptr), value :: out
    end function
    integer(c_int32_t) function c_ellipse_from_covariance(covariance, n, level, out) bind(c, &
        name='spherewarp_ellipse_from_covariance')
      import
      type(c_ptr), value :: covariance
      integer(c_size_t), value :: n
      real(c_double), value :: level
      type(c_ptr), value :: out
    end function
    integer(c_int32_t) function c_options_set_resistant(options, resistant) bind(c, &
        name='spherewarp_options_set_resistant')
      import
      type(c_ptr), value :: options
      integer(c_int32_t), value :: resistant
    end function
    integer(c_int32_t) function c_options_set_reflection(options, reflection) bind(c, &
        name='spherewarp_options_set_reflection')
      import
      type(c_ptr), value :: options
      integer(c_int32_t), value :: reflection
    end function
    integer(c_int32_t) function c_options_set_variance(options, variance) bind(c, &
        name='spherewarp_options_set_variance')
      import
      type(c_ptr), value :: options
      integer(c_int32_t), value :: variance
    end function
    integer(c_int32_t) function c_options_set_ellipsoid(options, ellipsoid) bind(c, &
        name='spherewarp_options_set_ellipsoid')
      import
      type(c_ptr), value :: options
      integer(c_int32_t), value :: ellipsoid
    end function
    pure type(c_ptr) function c_parameter_name(kind, index) bind(c, name='spherewarp_parameter_name')
      import
      integer(c_int32_t), value :: kind
      integer(c_size_t), value :: index
    end function
    integer(c_int32_t) function c_model_parameters(model, column, level, options, buffer, capacity, size) bind(c, &
        name='spherewarp_model_parameters')
      import
      type(c_ptr), value :: model
      integer(c_int32_t), value :: column
      real(c_double), value :: level
      type(c_ptr), value :: options
      type(c_ptr), value :: buffer
      integer(c_size_t), value :: capacity
      type(c_ptr), value :: size
    end function
    integer(c_int32_t) function c_model_parameter_covariance(model, options, buffer, capacity, size) bind(c, &
        name='spherewarp_model_parameter_covariance')
      import
      type(c_ptr), value :: model
      type(c_ptr), value :: options
      type(c_ptr), value :: buffer
      integer(c_size_t), value :: capacity
      type(c_ptr), value :: size
    end function
    integer(c_int32_t) function c_model_pole(model, key, level, options, out) bind(c, name='spherewarp_model_pole')
      import
      type(c_ptr), value :: model
      integer(c_int32_t), value :: key
      real(c_double), value :: level
      type(c_ptr), value :: options
      type(c_ptr), value :: out
    end function
    integer(c_int32_t) function c_model_critical_value(model, dimensions, level, options, out) bind(c, &
        name='spherewarp_model_critical_value')
      import
      type(c_ptr), value :: model
      integer(c_int32_t), value :: dimensions
      real(c_double), value :: level
      type(c_ptr), value :: options
      type(c_ptr), value :: out
    end function
    integer(c_int32_t) function c_model_ellipses(model, covariance, n, level, options, out) bind(c, &
        name='spherewarp_model_ellipses')
      import
      type(c_ptr), value :: model
      type(c_ptr), value :: covariance
      integer(c_size_t), value :: n
      real(c_double), value :: level
      type(c_ptr), value :: options
      type(c_ptr), value :: out
    end function
    integer(c_int32_t) function c_model_test(model, larger, data, options, statistic, freedom, residual_freedom, &
        p_value) bind(c, name='spherewarp_model_test')
      import
      type(c_ptr), value :: model
      type(c_ptr), value :: larger
      type(c_ptr), value :: data
      type(c_ptr), value :: options
      type(c_ptr), value :: statistic
      type(c_ptr), value :: freedom
      type(c_ptr), value :: residual_freedom
      type(c_ptr), value :: p_value
    end function
    integer(c_int32_t) function c_data_test_association(data, statistic, freedom, residual_freedom, p_value) bind(c, &
        name='spherewarp_data_test_association')
      import
      type(c_ptr), value :: data
      type(c_ptr), value :: statistic
      type(c_ptr), value :: freedom
      type(c_ptr), value :: residual_freedom
      type(c_ptr), value :: p_value
    end function
    integer(c_int32_t) function c_model_cross_validate(model, data, folds, n, options, out) bind(c, &
        name='spherewarp_model_cross_validate')
      import
      type(c_ptr), value :: model
      type(c_ptr), value :: data
      type(c_ptr), value :: folds
      integer(c_size_t), value :: n
      type(c_ptr), value :: options
      type(c_ptr), value :: out
    end function
    integer(c_int32_t) function c_compare_losses(losses, baseline, n, mean, standard_error) bind(c, &
        name='spherewarp_compare_losses')
      import
      type(c_ptr), value :: losses
      type(c_ptr), value :: baseline
      integer(c_size_t), value :: n
      type(c_ptr), value :: mean
      type(c_ptr), value :: standard_error
    end function
    integer(c_int32_t) function c_compare_grouped_losses(losses, baseline, groups, n, mean, standard_error) bind(c, &
        name='spherewarp_compare_grouped_losses')
      import
      type(c_ptr), value :: losses
      type(c_ptr), value :: baseline
      type(c_ptr), value :: groups
      integer(c_size_t), value :: n
      type(c_ptr), value :: mean
      type(c_ptr), value :: standard_error
    end function
    integer(c_int32_t) function c_model_diagnostic(model, data, diagnostic, n, options, out) bind(c, &
        name='spherewarp_model_diagnostic')
      import
      type(c_ptr), value :: model
      type(c_ptr), value :: data
      integer(c_int32_t), value :: diagnostic
      integer(c_size_t), value :: n
      type(c_ptr), value :: options
      type(c_ptr), value :: out
    end function
    integer(c_int32_t) function c_model_simulate(model, data, n, seed, options, out) bind(c, &
        name='spherewarp_model_simulate')
      import
      type(c_ptr), value :: model
      type(c_ptr), value :: data
      integer(c_size_t), value :: n
      integer(c_int64_t), value :: seed
      type(c_ptr), value :: options
      type(c_ptr), value :: out
    end function
    integer(c_int32_t) function c_model_strain(model, lon, lat, n, duration, options, values, standard_errors) bind(c, &
        name='spherewarp_model_strain')
      import
      type(c_ptr), value :: model
      type(c_ptr), value :: lon
      type(c_ptr), value :: lat
      integer(c_size_t), value :: n
      real(c_double), value :: duration
      type(c_ptr), value :: options
      type(c_ptr), value :: values
      type(c_ptr), value :: standard_errors
    end function
    integer(c_int32_t) function c_warp_from_rotation(pole_lon, pole_lat, angle, out) bind(c, &
        name='spherewarp_warp_from_rotation')
      import
      real(c_double), value :: pole_lon
      real(c_double), value :: pole_lat
      real(c_double), value :: angle
      type(c_ptr), intent(inout) :: out
    end function
    integer(c_int32_t) function c_warp_from_orthogonal(matrix, out) bind(c, name='spherewarp_warp_from_orthogonal')
      import
      type(c_ptr), value :: matrix
      type(c_ptr), intent(inout) :: out
    end function
    integer(c_int32_t) function c_warp_from_projective(matrix, out) bind(c, name='spherewarp_warp_from_projective')
      import
      type(c_ptr), value :: matrix
      type(c_ptr), intent(inout) :: out
    end function
    integer(c_int32_t) function c_warp_from_mobius(matrix, out) bind(c, name='spherewarp_warp_from_mobius')
      import
      type(c_ptr), value :: matrix
      type(c_ptr), intent(inout) :: out
    end function
    integer(c_int32_t) function c_warp_from_twist(rate, out) bind(c, name='spherewarp_warp_from_twist')
      import
      real(c_double), value :: rate
      type(c_ptr), intent(inout) :: out
    end function
    integer(c_int32_t) function c_warp_from_field(degree, coefficients, count, out) bind(c, &
        name='spherewarp_warp_from_field')
      import
      integer(c_int32_t), value :: degree
      type(c_ptr), value :: coefficients
      integer(c_size_t), value :: count
      type(c_ptr), intent(inout) :: out
    end function
    integer(c_int32_t) function c_warp_from_random(degree, steps, deviation, seed, out) bind(c, &
        name='spherewarp_warp_from_random')
      import
      integer(c_int32_t), value :: degree
      integer(c_int32_t), value :: steps
      real(c_double), value :: deviation
      integer(c_int64_t), value :: seed
      type(c_ptr), intent(inout) :: out
    end function
    integer(c_int32_t) function c_warp_inverse(warp, out) bind(c, name='spherewarp_warp_inverse')
      import
      type(c_ptr), value :: warp
      type(c_ptr), intent(inout) :: out
    end function
    integer(c_int32_t) function c_warp_compose(first, second, out) bind(c, name='spherewarp_warp_compose')
      import
      type(c_ptr), value :: first
      type(c_ptr), value :: second
      type(c_ptr), intent(inout) :: out
    end function
    integer(c_int32_t) function c_warp_jacobian(warp, x, n, options, out) bind(c, name='spherewarp_warp_jacobian')
      import
      type(c_ptr), value :: warp
      type(c_ptr), value :: x
      integer(c_size_t), value :: n
      type(c_ptr), value :: options
      type(c_ptr), value :: out
    end function
    integer(c_int32_t) function c_warp_distortion(warp, x, n, options, out) bind(c, name='spherewarp_warp_distortion')
      import
      type(c_ptr), value :: warp
      type(c_ptr), value :: x
      integer(c_size_t), value :: n
      type(c_ptr), value :: options
      type(c_ptr), value :: out
    end function
    integer(c_int32_t) function c_warp_roughness(warp, penalty, options, out) bind(c, &
        name='spherewarp_warp_roughness')
      import
      type(c_ptr), value :: warp
      integer(c_int32_t), value :: penalty
      type(c_ptr), value :: options
      type(c_ptr), value :: out
    end function
    integer(c_int32_t) function c_warp_stage_count(warp, out) bind(c, name='spherewarp_warp_stage_count')
      import
      type(c_ptr), value :: warp
      type(c_ptr), value :: out
    end function
    integer(c_int32_t) function c_warp_stage_kind(warp, index, out) bind(c, name='spherewarp_warp_stage_kind')
      import
      type(c_ptr), value :: warp
      integer(c_size_t), value :: index
      type(c_ptr), value :: out
    end function
    integer(c_int32_t) function c_warp_stage_parameters(warp, index, buffer, capacity, size) bind(c, &
        name='spherewarp_warp_stage_parameters')
      import
      type(c_ptr), value :: warp
      integer(c_size_t), value :: index
      type(c_ptr), value :: buffer
      integer(c_size_t), value :: capacity
      type(c_ptr), value :: size
    end function
    subroutine c_warp_free(warp) bind(c, name='spherewarp_warp_free')
      import
      type(c_ptr), value :: warp
    end subroutine
    integer(c_int32_t) function c_warp_serialize(warp, buffer, capacity, size) bind(c, &
        name='spherewarp_warp_serialize')
      import
      type(c_ptr), value :: warp
      type(c_ptr), value :: buffer
      integer(c_size_t), value :: capacity
      type(c_ptr), value :: size
    end function
    integer(c_int32_t) function c_warp_deserialize(bytes, size, out) bind(c, name='spherewarp_warp_deserialize')
      import
      type(c_ptr), value :: bytes
      integer(c_size_t), value :: size
      type(c_ptr), intent(inout) :: out
    end function
    integer(c_int32_t) function c_warp_save(warp, path) bind(c, name='spherewarp_warp_save')
      import
      type(c_ptr), value :: warp
      character(kind=c_char), intent(in) :: path(*)
    end function
    integer(c_int32_t) function c_warp_load(path, out) bind(c, name='spherewarp_warp_load')
      import
      character(kind=c_char), intent(in) :: path(*)
      type(c_ptr), intent(inout) :: out
    end function
    integer(c_int32_t) function c_model_serialize(model, buffer, capacity, size) bind(c, &
        name='spherewarp_model_serialize')
      import
      type(c_ptr), value :: model
      type(c_ptr), value :: buffer
      integer(c_size_t), value :: capacity
      type(c_ptr), value :: size
    end function
    integer(c_int32_t) function c_model_deserialize(bytes, size, out) bind(c, name='spherewarp_model_deserialize')
      import
      type(c_ptr), value :: bytes
      integer(c_size_t), value :: size
      type(c_ptr), intent(inout) :: out
    end function
    integer(c_int32_t) function c_model_save(model, path) bind(c, name='spherewarp_model_save')
      import
      type(c_ptr), value :: model
      character(kind=c_char), intent(in) :: path(*)
    end function
    integer(c_int32_t) function c_model_load(path, out) bind(c, name='spherewarp_model_load')
      import
      character(kind=c_char), intent(in) :: path(*)
      type(c_ptr), intent(inout) :: out
    end function
    integer(c_int32_t) function c_uniform_sample(n, seed, out) bind(c, name='spherewarp_uniform_sample')
      import
      integer(c_size_t), value :: n
      integer(c_int64_t), value :: seed
      type(c_ptr), value :: out
    end function
    integer(c_int32_t) function c_vmf_sample(means, mean_count, n, concentration, seed, out) bind(c, &
        name='spherewarp_vmf_sample')
      import
      type(c_ptr), value :: means
      integer(c_size_t), value :: mean_count
      integer(c_size_t), value :: n
      real(c_double), value :: concentration
      integer(c_int64_t), value :: seed
      type(c_ptr), value :: out
    end function
    integer(c_int32_t) function c_vmf_log_density(means, mean_count, x, n, concentration, out) bind(c, &
        name='spherewarp_vmf_log_density')
      import
      type(c_ptr), value :: means
      integer(c_size_t), value :: mean_count
      type(c_ptr), value :: x
      integer(c_size_t), value :: n
      real(c_double), value :: concentration
      type(c_ptr), value :: out
    end function
    integer(c_int32_t) function c_vmf_concentration(means, mean_count, x, n, out) bind(c, &
        name='spherewarp_vmf_concentration')
      import
      type(c_ptr), value :: means
      integer(c_size_t), value :: mean_count
      type(c_ptr), value :: x
      integer(c_size_t), value :: n
      type(c_ptr), value :: out
    end function
    integer(c_int32_t) function c_warp_simulate(warp, x, n, concentration, seed, options, out) bind(c, &
        name='spherewarp_warp_simulate')
      import
      type(c_ptr), value :: warp
      type(c_ptr), value :: x
      integer(c_size_t), value :: n
      real(c_double), value :: concentration
      integer(c_int64_t), value :: seed
      type(c_ptr), value :: options
      type(c_ptr), value :: out
    end function
    integer(c_int32_t) function c_table_new(purpose, out) bind(c, name='spherewarp_table_new')
      import
      integer(c_int32_t), value :: purpose
      type(c_ptr), intent(inout) :: out
    end function
    integer(c_int32_t) function c_table_add(table, name, axes) bind(c, name='spherewarp_table_add')
      import
      type(c_ptr), value :: table
      character(kind=c_char), intent(in) :: name(*)
      character(kind=c_char), intent(in) :: axes(*)
    end function
    integer(c_int32_t) function c_table_set_numbers(table, name, values, count) bind(c, &
        name='spherewarp_table_set_numbers')
      import
      type(c_ptr), value :: table
      character(kind=c_char), intent(in) :: name(*)
      type(c_ptr), value :: values
      integer(c_size_t), value :: count
    end function
    integer(c_int32_t) function c_table_set_text(table, name, cells) bind(c, name='spherewarp_table_set_text')
      import
      type(c_ptr), value :: table
      character(kind=c_char), intent(in) :: name(*)
      character(kind=c_char), intent(in) :: cells(*)
    end function
    integer(c_int32_t) function c_table_set_attribute(table, name, key, value) bind(c, &
        name='spherewarp_table_set_attribute')
      import
      type(c_ptr), value :: table
      character(kind=c_char), intent(in) :: name(*)
      character(kind=c_char), intent(in) :: key(*)
      character(kind=c_char), intent(in) :: value(*)
    end function
    integer(c_int32_t) function c_table_set_role(table, role, name) bind(c, name='spherewarp_table_set_role')
      import
      type(c_ptr), value :: table
      integer(c_int32_t), value :: role
      character(kind=c_char), intent(in) :: name(*)
    end function
    integer(c_int32_t) function c_table_read(table) bind(c, name='spherewarp_table_read')
      import
      type(c_ptr), value :: table
    end function
    integer(c_int32_t) function c_table_text(table, key, role, buffer, capacity, size) bind(c, &
        name='spherewarp_table_text')
      import
      type(c_ptr), value :: table
      integer(c_int32_t), value :: key
      integer(c_int32_t), value :: role
      type(c_ptr), value :: buffer
      integer(c_size_t), value :: capacity
      type(c_ptr), value :: size
    end function
    integer(c_int32_t) function c_table_column(table, role, buffer, capacity, size) bind(c, &
        name='spherewarp_table_column')
      import
      type(c_ptr), value :: table
      integer(c_int32_t), value :: role
      type(c_ptr), value :: buffer
      integer(c_size_t), value :: capacity
      type(c_ptr), value :: size
    end function
    subroutine c_table_free(table) bind(c, name='spherewarp_table_free')
      import
      type(c_ptr), value :: table
    end subroutine
    integer(c_int32_t) function c_unit_ratio(units, target, out) bind(c, name='spherewarp_unit_ratio')
      import
      character(kind=c_char), intent(in) :: units(*)
      character(kind=c_char), intent(in) :: target(*)
      type(c_ptr), value :: out
    end function
    integer(c_int32_t) function c_analyze(observations, options, out) bind(c, name='spherewarp_analyze')
      import
      type(c_ptr), value :: observations
      type(c_ptr), value :: options
      type(c_ptr), intent(inout) :: out
    end function
    integer(c_int32_t) function c_observations_cross_validate(observations, folds, n, options, held_out, stations) &
        bind(c, name='spherewarp_observations_cross_validate')
      import
      type(c_ptr), value :: observations
      type(c_ptr), value :: folds
      integer(c_size_t), value :: n
      type(c_ptr), value :: options
      type(c_ptr), value :: held_out
      type(c_ptr), value :: stations
    end function
    integer(c_int32_t) function c_options_set_setting(options, setting, values, count) bind(c, &
        name='spherewarp_options_set_setting')
      import
      type(c_ptr), value :: options
      integer(c_int32_t), value :: setting
      type(c_ptr), value :: values
      integer(c_size_t), value :: count
    end function
    integer(c_int32_t) function c_options_set_settings_from(options, analysis) bind(c, &
        name='spherewarp_options_set_settings_from')
      import
      type(c_ptr), value :: options
      type(c_ptr), value :: analysis
    end function
    integer(c_int32_t) function c_options_set_analysis_part(options, part) bind(c, &
        name='spherewarp_options_set_analysis_part')
      import
      type(c_ptr), value :: options
      integer(c_int32_t), value :: part
    end function
    integer(c_int32_t) function c_options_set_quality_control(options, enabled) bind(c, &
        name='spherewarp_options_set_quality_control')
      import
      type(c_ptr), value :: options
      integer(c_int32_t), value :: enabled
    end function
    integer(c_int32_t) function c_options_set_calibration(options, enabled) bind(c, &
        name='spherewarp_options_set_calibration')
      import
      type(c_ptr), value :: options
      integer(c_int32_t), value :: enabled
    end function
    subroutine c_analysis_free(analysis) bind(c, name='spherewarp_analysis_free')
      import
      type(c_ptr), value :: analysis
    end subroutine
    integer(c_int32_t) function c_flow_from_analysis(analysis, level, times, time_count, options, out) bind(c, &
        name='spherewarp_flow_from_analysis')
      import
      type(c_ptr), value :: analysis
      real(c_double), value :: level
      type(c_ptr), value :: times
      integer(c_size_t), value :: time_count
      type(c_ptr), value :: options
      type(c_ptr), intent(inout) :: out
    end function
    integer(c_int32_t) function c_analysis_draw(analysis, level, times, time_count, seed, options, out) bind(c, &
        name='spherewarp_analysis_draw')
      import
      type(c_ptr), value :: analysis
      real(c_double), value :: level
      type(c_ptr), value :: times
      integer(c_size_t), value :: time_count
      integer(c_int64_t), value :: seed
      type(c_ptr), value :: options
      type(c_ptr), intent(inout) :: out
    end function
    integer(c_int32_t) function c_options_set_flow_region(options, centre_lon, centre_lat, angle) bind(c, &
        name='spherewarp_options_set_flow_region')
      import
      type(c_ptr), value :: options
      real(c_double), value :: centre_lon
      real(c_double), value :: centre_lat
      real(c_double), value :: angle
    end function
    integer(c_int32_t) function c_analysis_flow_times(analysis, level, first, last, options, buffer, capacity, size) &
        bind(c, name='spherewarp_analysis_flow_times')
      import
      type(c_ptr), value :: analysis
      real(c_double), value :: level
      real(c_double), value :: first
      real(c_double), value :: last
      type(c_ptr), value :: options
      type(c_ptr), value :: buffer
      integer(c_size_t), value :: capacity
      type(c_ptr), value :: size
    end function
    integer(c_int32_t) function c_options_set_background(options, background) bind(c, &
        name='spherewarp_options_set_background')
      import
      type(c_ptr), value :: options
      type(c_ptr), value :: background
    end function
    integer(c_int32_t) function c_analysis_increment(analysis, out) bind(c, name='spherewarp_analysis_increment')
      import
      type(c_ptr), value :: analysis
      type(c_ptr), intent(inout) :: out
    end function
    integer(c_int32_t) function c_observations_from_velocity(lon, lat, u, v, n, radius, out) bind(c, &
        name='spherewarp_observations_from_velocity')
      import
      type(c_ptr), value :: lon
      type(c_ptr), value :: lat
      type(c_ptr), value :: u
      type(c_ptr), value :: v
      integer(c_size_t), value :: n
      real(c_double), value :: radius
      type(c_ptr), intent(inout) :: out
    end function
    integer(c_int32_t) function c_observations_from_radial(lon, lat, bearing, speed, n, radius, out) bind(c, &
        name='spherewarp_observations_from_radial')
      import
      type(c_ptr), value :: lon
      type(c_ptr), value :: lat
      type(c_ptr), value :: bearing
      type(c_ptr), value :: speed
      integer(c_size_t), value :: n
      real(c_double), value :: radius
      type(c_ptr), intent(inout) :: out
    end function
    integer(c_int32_t) function c_observations_from_scalar(name, lon, lat, values, n, radius, out) bind(c, &
        name='spherewarp_observations_from_scalar')
      import
      character(kind=c_char), intent(in) :: name(*)
      type(c_ptr), value :: lon
      type(c_ptr), value :: lat
      type(c_ptr), value :: values
      integer(c_size_t), value :: n
      real(c_double), value :: radius
      type(c_ptr), intent(inout) :: out
    end function
    integer(c_int32_t) function c_observations_add_covariate(observations, name, values, n) bind(c, &
        name='spherewarp_observations_add_covariate')
      import
      type(c_ptr), value :: observations
      character(kind=c_char), intent(in) :: name(*)
      type(c_ptr), value :: values
      integer(c_size_t), value :: n
    end function
    integer(c_int32_t) function c_observations_set_column(observations, column, values, n) bind(c, &
        name='spherewarp_observations_set_column')
      import
      type(c_ptr), value :: observations
      integer(c_int32_t), value :: column
      type(c_ptr), value :: values
      integer(c_size_t), value :: n
    end function
    integer(c_int32_t) function c_observations_join(first, second, out) bind(c, name='spherewarp_observations_join')
      import
      type(c_ptr), value :: first
      type(c_ptr), value :: second
      type(c_ptr), intent(inout) :: out
    end function
    integer(c_int32_t) function c_observations_rows(observations, rows, sets) bind(c, &
        name='spherewarp_observations_rows')
      import
      type(c_ptr), value :: observations
      type(c_ptr), value :: rows
      type(c_ptr), value :: sets
    end function
    integer(c_int32_t) function c_observations_vectors(observations, buffer, capacity, size) bind(c, &
        name='spherewarp_observations_vectors')
      import
      type(c_ptr), value :: observations
      type(c_ptr), value :: buffer
      integer(c_size_t), value :: capacity
      type(c_ptr), value :: size
    end function
    subroutine c_observations_free(observations) bind(c, name='spherewarp_observations_free')
      import
      type(c_ptr), value :: observations
    end subroutine
    integer(c_int32_t) function c_analysis_predict(analysis, predictand, lon, lat, level, time, n, covariates, &
        covariate_count, options, out) bind(c, name='spherewarp_analysis_predict')
      import
      type(c_ptr), value :: analysis
      integer(c_int32_t), value :: predictand
      type(c_ptr), value :: lon
      type(c_ptr), value :: lat
      type(c_ptr), value :: level
      type(c_ptr), value :: time
      integer(c_size_t), value :: n
      type(c_ptr), value :: covariates
      integer(c_size_t), value :: covariate_count
      type(c_ptr), value :: options
      type(c_ptr), value :: out
    end function
    integer(c_int32_t) function c_analysis_predict_error(analysis, predictand, lon, lat, level, time, n, covariates, &
        covariate_count, target, options, out) bind(c, name='spherewarp_analysis_predict_error')
      import
      type(c_ptr), value :: analysis
      integer(c_int32_t), value :: predictand
      type(c_ptr), value :: lon
      type(c_ptr), value :: lat
      type(c_ptr), value :: level
      type(c_ptr), value :: time
      integer(c_size_t), value :: n
      type(c_ptr), value :: covariates
      integer(c_size_t), value :: covariate_count
      integer(c_int32_t), value :: target
      type(c_ptr), value :: options
      type(c_ptr), value :: out
    end function
    integer(c_int32_t) function c_analysis_predict_draw(analysis, predictand, lon, lat, level, time, n, covariates, &
        covariate_count, seed, options, out) bind(c, name='spherewarp_analysis_predict_draw')
      import
      type(c_ptr), value :: analysis
      integer(c_int32_t), value :: predictand
      type(c_ptr), value :: lon
      type(c_ptr), value :: lat
      type(c_ptr), value :: level
      type(c_ptr), value :: time
      integer(c_size_t), value :: n
      type(c_ptr), value :: covariates
      integer(c_size_t), value :: covariate_count
      integer(c_int64_t), value :: seed
      type(c_ptr), value :: options
      type(c_ptr), value :: out
    end function
    integer(c_int32_t) function c_analysis_predict_covariance(analysis, lon, lat, level, time, n, covariates, &
        covariate_count, target, options, out) bind(c, name='spherewarp_analysis_predict_covariance')
      import
      type(c_ptr), value :: analysis
      type(c_ptr), value :: lon
      type(c_ptr), value :: lat
      type(c_ptr), value :: level
      type(c_ptr), value :: time
      integer(c_size_t), value :: n
      type(c_ptr), value :: covariates
      integer(c_size_t), value :: covariate_count
      integer(c_int32_t), value :: target
      type(c_ptr), value :: options
      type(c_ptr), value :: out
    end function
    integer(c_int32_t) function c_analysis_strain(analysis, lon, lat, level, time, n, covariates, covariate_count, &
        options, values, standard_errors) bind(c, name='spherewarp_analysis_strain')
      import
      type(c_ptr), value :: analysis
      type(c_ptr), value :: lon
      type(c_ptr), value :: lat
      type(c_ptr), value :: level
      type(c_ptr), value :: time
      integer(c_size_t), value :: n
      type(c_ptr), value :: covariates
      integer(c_size_t), value :: covariate_count
      type(c_ptr), value :: options
      type(c_ptr), value :: values
      type(c_ptr), value :: standard_errors
    end function
    integer(c_int32_t) function c_analysis_velocity(analysis, lon, lat, level, time, n, options, u, v) bind(c, &
        name='spherewarp_analysis_velocity')
      import
      type(c_ptr), value :: analysis
      type(c_ptr), value :: lon
      type(c_ptr), value :: lat
      type(c_ptr), value :: level
      type(c_ptr), value :: time
      integer(c_size_t), value :: n
      type(c_ptr), value :: options
      type(c_ptr), value :: u
      type(c_ptr), value :: v
    end function
    integer(c_int32_t) function c_analysis_covariance(analysis, lon, lat, level, time, n, target, options, out) &
        bind(c, name='spherewarp_analysis_covariance')
      import
      type(c_ptr), value :: analysis
      type(c_ptr), value :: lon
      type(c_ptr), value :: lat
      type(c_ptr), value :: level
      type(c_ptr), value :: time
      integer(c_size_t), value :: n
      integer(c_int32_t), value :: target
      type(c_ptr), value :: options
      type(c_ptr), value :: out
    end function
    integer(c_int32_t) function c_analysis_quantity(analysis, quantity, lon, lat, level, time, n, options, out) &
        bind(c, name='spherewarp_analysis_quantity')
      import
      type(c_ptr), value :: analysis
      integer(c_int32_t), value :: quantity
      type(c_ptr), value :: lon
      type(c_ptr), value :: lat
      type(c_ptr), value :: level
      type(c_ptr), value :: time
      integer(c_size_t), value :: n
      type(c_ptr), value :: options
      type(c_ptr), value :: out
    end function
    integer(c_int32_t) function c_analysis_standard_error(analysis, quantity, lon, lat, level, time, n, options, out) &
        bind(c, name='spherewarp_analysis_standard_error')
      import
      type(c_ptr), value :: analysis
      integer(c_int32_t), value :: quantity
      type(c_ptr), value :: lon
      type(c_ptr), value :: lat
      type(c_ptr), value :: level
      type(c_ptr), value :: time
      integer(c_size_t), value :: n
      type(c_ptr), value :: options
      type(c_ptr), value :: out
    end function
    integer(c_int32_t) function c_analysis_observation_covariance(analysis, observations, n, options, out) bind(c, &
        name='spherewarp_analysis_observation_covariance')
      import
      type(c_ptr), value :: analysis
      type(c_ptr), value :: observations
      integer(c_size_t), value :: n
      type(c_ptr), value :: options
      type(c_ptr), value :: out
    end function
    integer(c_int32_t) function c_analysis_score(analysis, observations, measure, options, out) bind(c, &
        name='spherewarp_analysis_score')
      import
      type(c_ptr), value :: analysis
      type(c_ptr), value :: observations
      integer(c_int32_t), value :: measure
      type(c_ptr), value :: options
      type(c_ptr), value :: out
    end function
    integer(c_int32_t) function c_analysis_warnings(analysis, out) bind(c, name='spherewarp_analysis_warnings')
      import
      type(c_ptr), value :: analysis
      type(c_ptr), value :: out
    end function
    pure type(c_ptr) function c_analysis_warning_message(warning) bind(c, name='spherewarp_analysis_warning_message')
      import
      integer(c_int32_t), value :: warning
    end function
    integer(c_int32_t) function c_analysis_value(analysis, key, out) bind(c, name='spherewarp_analysis_value')
      import
      type(c_ptr), value :: analysis
      integer(c_int32_t), value :: key
      type(c_ptr), value :: out
    end function
    integer(c_int32_t) function c_analysis_array(analysis, key, buffer, capacity, size) bind(c, &
        name='spherewarp_analysis_array')
      import
      type(c_ptr), value :: analysis
      integer(c_int32_t), value :: key
      type(c_ptr), value :: buffer
      integer(c_size_t), value :: capacity
      type(c_ptr), value :: size
    end function
    integer(c_int32_t) function c_analysis_name(analysis, index, buffer, capacity, size) bind(c, &
        name='spherewarp_analysis_name')
      import
      type(c_ptr), value :: analysis
      integer(c_size_t), value :: index
      type(c_ptr), value :: buffer
      integer(c_size_t), value :: capacity
      type(c_ptr), value :: size
    end function
    integer(c_int32_t) function c_analysis_row_status(analysis, buffer, capacity, size) bind(c, &
        name='spherewarp_analysis_row_status')
      import
      type(c_ptr), value :: analysis
      type(c_ptr), value :: buffer
      integer(c_size_t), value :: capacity
      type(c_ptr), value :: size
    end function
    integer(c_int32_t) function c_analysis_setting(analysis, setting, buffer, capacity, size) bind(c, &
        name='spherewarp_analysis_setting')
      import
      type(c_ptr), value :: analysis
      integer(c_int32_t), value :: setting
      type(c_ptr), value :: buffer
      integer(c_size_t), value :: capacity
      type(c_ptr), value :: size
    end function
    integer(c_int32_t) function c_analysis_serialize(analysis, buffer, capacity, size) bind(c, &
        name='spherewarp_analysis_serialize')
      import
      type(c_ptr), value :: analysis
      type(c_ptr), value :: buffer
      integer(c_size_t), value :: capacity
      type(c_ptr), value :: size
    end function
    integer(c_int32_t) function c_analysis_deserialize(bytes, size, out) bind(c, &
        name='spherewarp_analysis_deserialize')
      import
      type(c_ptr), value :: bytes
      integer(c_size_t), value :: size
      type(c_ptr), intent(inout) :: out
    end function
    integer(c_int32_t) function c_analysis_save(analysis, path) bind(c, name='spherewarp_analysis_save')
      import
      type(c_ptr), value :: analysis
      character(kind=c_char), intent(in) :: path(*)
    end function
    integer(c_int32_t) function c_analysis_load(path, out) bind(c, name='spherewarp_analysis_load')
      import
      character(kind=c_char), intent(in) :: path(*)
      type(c_ptr), intent(inout) :: out
    end function
    integer(c_int32_t) function c_flow_from_curvilinear(lon, lat, x_count, y_count, times, time_count, u, v, radius, &
        options, out) bind(c, name='spherewarp_flow_from_curvilinear')
      import
      type(c_ptr), value :: lon
      type(c_ptr), value :: lat
      integer(c_size_t), value :: x_count
      integer(c_size_t), value :: y_count
      type(c_ptr), value :: times
      integer(c_size_t), value :: time_count
      type(c_ptr), value :: u
      type(c_ptr), value :: v
      real(c_double), value :: radius
      type(c_ptr), value :: options
      type(c_ptr), intent(inout) :: out
    end function
    integer(c_int32_t) function c_warp_advect_curvilinear(warp, lon, lat, x_count, y_count, fields, field_count, &
        advection, options, out) bind(c, name='spherewarp_warp_advect_curvilinear')
      import
      type(c_ptr), value :: warp
      type(c_ptr), value :: lon
      type(c_ptr), value :: lat
      integer(c_size_t), value :: x_count
      integer(c_size_t), value :: y_count
      type(c_ptr), value :: fields
      integer(c_size_t), value :: field_count
      integer(c_int32_t), value :: advection
      type(c_ptr), value :: options
      type(c_ptr), value :: out
    end function
    integer(c_int32_t) function c_flow_from_grid(lon, lon_count, lat, lat_count, times, time_count, u, v, radius, &
        options, out) bind(c, name='spherewarp_flow_from_grid')
      import
      type(c_ptr), value :: lon
      integer(c_size_t), value :: lon_count
      type(c_ptr), value :: lat
      integer(c_size_t), value :: lat_count
      type(c_ptr), value :: times
      integer(c_size_t), value :: time_count
      type(c_ptr), value :: u
      type(c_ptr), value :: v
      real(c_double), value :: radius
      type(c_ptr), value :: options
      type(c_ptr), intent(inout) :: out
    end function
    integer(c_int32_t) function c_flow_part(flow, part, out) bind(c, name='spherewarp_flow_part')
      import
      type(c_ptr), value :: flow
      integer(c_int32_t), value :: part
      type(c_ptr), intent(inout) :: out
    end function
    integer(c_int32_t) function c_flow_add(first, second, out) bind(c, name='spherewarp_flow_add')
      import
      type(c_ptr), value :: first
      type(c_ptr), value :: second
      type(c_ptr), intent(inout) :: out
    end function
    integer(c_int32_t) function c_flow_scale(flow, factor, out) bind(c, name='spherewarp_flow_scale')
      import
      type(c_ptr), value :: flow
      real(c_double), value :: factor
      type(c_ptr), intent(inout) :: out
    end function
    integer(c_int32_t) function c_flow_value(flow, key, out) bind(c, name='spherewarp_flow_value')
      import
      type(c_ptr), value :: flow
      integer(c_int32_t), value :: key
      type(c_ptr), value :: out
    end function
    integer(c_int32_t) function c_flow_times(flow, buffer, capacity, size) bind(c, name='spherewarp_flow_times')
      import
      type(c_ptr), value :: flow
      type(c_ptr), value :: buffer
      integer(c_size_t), value :: capacity
      type(c_ptr), value :: size
    end function
    integer(c_int32_t) function c_flow_serialize(flow, buffer, capacity, size) bind(c, &
        name='spherewarp_flow_serialize')
      import
      type(c_ptr), value :: flow
      type(c_ptr), value :: buffer
      integer(c_size_t), value :: capacity
      type(c_ptr), value :: size
    end function
    integer(c_int32_t) function c_flow_deserialize(bytes, size, out) bind(c, name='spherewarp_flow_deserialize')
      import
      type(c_ptr), value :: bytes
      integer(c_size_t), value :: size
      type(c_ptr), intent(inout) :: out
    end function
    integer(c_int32_t) function c_flow_save(flow, path) bind(c, name='spherewarp_flow_save')
      import
      type(c_ptr), value :: flow
      character(kind=c_char), intent(in) :: path(*)
    end function
    integer(c_int32_t) function c_flow_load(path, out) bind(c, name='spherewarp_flow_load')
      import
      character(kind=c_char), intent(in) :: path(*)
      type(c_ptr), intent(inout) :: out
    end function
    subroutine c_flow_free(flow) bind(c, name='spherewarp_flow_free')
      import
      type(c_ptr), value :: flow
    end subroutine
    integer(c_int32_t) function c_flow_warp(flow, start, end, options, out) bind(c, name='spherewarp_flow_warp')
      import
      type(c_ptr), value :: flow
      real(c_double), value :: start
      real(c_double), value :: end
      type(c_ptr), value :: options
      type(c_ptr), intent(inout) :: out
    end function
    integer(c_int32_t) function c_flow_trajectories(flow, lon, lat, n, start, times, time_count, options, to_lon, &
        to_lat) bind(c, name='spherewarp_flow_trajectories')
      import
      type(c_ptr), value :: flow
      type(c_ptr), value :: lon
      type(c_ptr), value :: lat
      integer(c_size_t), value :: n
      real(c_double), value :: start
      type(c_ptr), value :: times
      integer(c_size_t), value :: time_count
      type(c_ptr), value :: options
      type(c_ptr), value :: to_lon
      type(c_ptr), value :: to_lat
    end function
    integer(c_int32_t) function c_warp_advect(warp, lon, lon_count, lat, lat_count, fields, field_count, advection, &
        options, out) bind(c, name='spherewarp_warp_advect')
      import
      type(c_ptr), value :: warp
      type(c_ptr), value :: lon
      integer(c_size_t), value :: lon_count
      type(c_ptr), value :: lat
      integer(c_size_t), value :: lat_count
      type(c_ptr), value :: fields
      integer(c_size_t), value :: field_count
      integer(c_int32_t), value :: advection
      type(c_ptr), value :: options
      type(c_ptr), value :: out
    end function
    integer(c_int32_t) function c_warp_lyapunov_on_grid(warp, lon, lon_count, lat, lat_count, duration, options, out) &
        bind(c, name='spherewarp_warp_lyapunov_on_grid')
      import
      type(c_ptr), value :: warp
      type(c_ptr), value :: lon
      integer(c_size_t), value :: lon_count
      type(c_ptr), value :: lat
      integer(c_size_t), value :: lat_count
      real(c_double), value :: duration
      type(c_ptr), value :: options
      type(c_ptr), value :: out
    end function
    integer(c_int32_t) function c_options_set_flow_max_degree(options, degree) bind(c, &
        name='spherewarp_options_set_flow_max_degree')
      import
      type(c_ptr), value :: options
      integer(c_int32_t), value :: degree
    end function
    integer(c_int32_t) function c_options_set_flow_allowed_error(options, error) bind(c, &
        name='spherewarp_options_set_flow_allowed_error')
      import
      type(c_ptr), value :: options
      real(c_double), value :: error
    end function
    integer(c_int32_t) function c_options_set_flow_part(options, part) bind(c, &
        name='spherewarp_options_set_flow_part')
      import
      type(c_ptr), value :: options
      integer(c_int32_t), value :: part
    end function
    integer(c_int32_t) function c_options_set_flow_tolerance(options, tolerance) bind(c, &
        name='spherewarp_options_set_flow_tolerance')
      import
      type(c_ptr), value :: options
      real(c_double), value :: tolerance
    end function
    integer(c_int32_t) function c_options_set_flow_extrapolation(options, enabled) bind(c, &
        name='spherewarp_options_set_flow_extrapolation')
      import
      type(c_ptr), value :: options
      integer(c_int32_t), value :: enabled
    end function
    integer(c_int32_t) function c_flow_paths(flow, lon, lat, start, end, n, times, time_count, options, to_lon, &
        to_lat, endings) bind(c, name='spherewarp_flow_paths')
      import
      type(c_ptr), value :: flow
      type(c_ptr), value :: lon
      type(c_ptr), value :: lat
      type(c_ptr), value :: start
      type(c_ptr), value :: end
      integer(c_size_t), value :: n
      type(c_ptr), value :: times
      integer(c_size_t), value :: time_count
      type(c_ptr), value :: options
      type(c_ptr), value :: to_lon
      type(c_ptr), value :: to_lat
      type(c_ptr), value :: endings
    end function
    integer(c_int32_t) function c_sample_grid(lon, lon_count, lat, lat_count, times, time_count, field, at_lon, &
        at_lat, at_time, n, options, out) bind(c, name='spherewarp_sample_grid')
      import
      type(c_ptr), value :: lon
      integer(c_size_t), value :: lon_count
      type(c_ptr), value :: lat
      integer(c_size_t), value :: lat_count
      type(c_ptr), value :: times
      integer(c_size_t), value :: time_count
      type(c_ptr), value :: field
      type(c_ptr), value :: at_lon
      type(c_ptr), value :: at_lat
      type(c_ptr), value :: at_time
      integer(c_size_t), value :: n
      type(c_ptr), value :: options
      type(c_ptr), value :: out
    end function
    integer(c_int32_t) function c_sample_curvilinear(lon, lat, x_count, y_count, times, time_count, field, at_lon, &
        at_lat, at_time, n, options, out) bind(c, name='spherewarp_sample_curvilinear')
      import
      type(c_ptr), value :: lon
      type(c_ptr), value :: lat
      integer(c_size_t), value :: x_count
      integer(c_size_t), value :: y_count
      type(c_ptr), value :: times
      integer(c_size_t), value :: time_count
      type(c_ptr), value :: field
      type(c_ptr), value :: at_lon
      type(c_ptr), value :: at_lat
      type(c_ptr), value :: at_time
      integer(c_size_t), value :: n
      type(c_ptr), value :: options
      type(c_ptr), value :: out
    end function
    integer(c_int32_t) function c_velocity_from_tracks(lon, lat, time, track, position_error, n, radius, u, v, sigma) &
        bind(c, name='spherewarp_velocity_from_tracks')
      import
      type(c_ptr), value :: lon
      type(c_ptr), value :: lat
      type(c_ptr), value :: time
      type(c_ptr), value :: track
      type(c_ptr), value :: position_error
      integer(c_size_t), value :: n
      real(c_double), value :: radius
      type(c_ptr), value :: u
      type(c_ptr), value :: v
      type(c_ptr), value :: sigma
    end function
    integer(c_int32_t) function c_flow_velocity(flow, lon, lat, n, time, options, u, v) bind(c, &
        name='spherewarp_flow_velocity')
      import
      type(c_ptr), value :: flow
      type(c_ptr), value :: lon
      type(c_ptr), value :: lat
      integer(c_size_t), value :: n
      real(c_double), value :: time
      type(c_ptr), value :: options
      type(c_ptr), value :: u
      type(c_ptr), value :: v
    end function
    integer(c_int32_t) function c_flow_quantity(flow, quantity, lon, lat, n, time, options, out) bind(c, &
        name='spherewarp_flow_quantity')
      import
      type(c_ptr), value :: flow
      integer(c_int32_t), value :: quantity
      type(c_ptr), value :: lon
      type(c_ptr), value :: lat
      integer(c_size_t), value :: n
      real(c_double), value :: time
      type(c_ptr), value :: options
      type(c_ptr), value :: out
    end function
    integer(c_int32_t) function c_flow_velocity_on_grid(flow, lon, lon_count, lat, lat_count, time, options, u, v) &
        bind(c, name='spherewarp_flow_velocity_on_grid')
      import
      type(c_ptr), value :: flow
      type(c_ptr), value :: lon
      integer(c_size_t), value :: lon_count
      type(c_ptr), value :: lat
      integer(c_size_t), value :: lat_count
      real(c_double), value :: time
      type(c_ptr), value :: options
      type(c_ptr), value :: u
      type(c_ptr), value :: v
    end function
    integer(c_int32_t) function c_flow_quantity_on_grid(flow, quantity, lon, lon_count, lat, lat_count, time, options, &
        out) bind(c, name='spherewarp_flow_quantity_on_grid')
      import
      type(c_ptr), value :: flow
      integer(c_int32_t), value :: quantity
      type(c_ptr), value :: lon
      integer(c_size_t), value :: lon_count
      type(c_ptr), value :: lat
      integer(c_size_t), value :: lat_count
      real(c_double), value :: time
      type(c_ptr), value :: options
      type(c_ptr), value :: out
    end function
    integer(c_int32_t) function c_flow_spectrum(flow, time, degree, options, rotational, divergent) bind(c, &
        name='spherewarp_flow_spectrum')
      import
      type(c_ptr), value :: flow
      real(c_double), value :: time
      integer(c_int32_t), value :: degree
      type(c_ptr), value :: options
      type(c_ptr), value :: rotational
      type(c_ptr), value :: divergent
    end function
    integer(c_int32_t) function c_boundaries_from_lines(lon, lat, n, kind, out) bind(c, &
        name='spherewarp_boundaries_from_lines')
      import
      type(c_ptr), value :: lon
      type(c_ptr), value :: lat
      integer(c_size_t), value :: n
      integer(c_int32_t), value :: kind
      type(c_ptr), intent(inout) :: out
    end function
    integer(c_int32_t) function c_boundaries_from_mask(lon, lon_count, lat, lat_count, land, out) bind(c, &
        name='spherewarp_boundaries_from_mask')
      import
      type(c_ptr), value :: lon
      integer(c_size_t), value :: lon_count
      type(c_ptr), value :: lat
      integer(c_size_t), value :: lat_count
      type(c_ptr), value :: land
      type(c_ptr), intent(inout) :: out
    end function
    integer(c_int32_t) function c_boundaries_from_curvilinear_mask(lon, lat, x_count, y_count, land, out) bind(c, &
        name='spherewarp_boundaries_from_curvilinear_mask')
      import
      type(c_ptr), value :: lon
      type(c_ptr), value :: lat
      integer(c_size_t), value :: x_count
      integer(c_size_t), value :: y_count
      type(c_ptr), value :: land
      type(c_ptr), intent(inout) :: out
    end function
    integer(c_int32_t) function c_boundaries_join(first, second, out) bind(c, name='spherewarp_boundaries_join')
      import
      type(c_ptr), value :: first
      type(c_ptr), value :: second
      type(c_ptr), intent(inout) :: out
    end function
    integer(c_int32_t) function c_boundaries_count(boundaries, lines, regions) bind(c, &
        name='spherewarp_boundaries_count')
      import
      type(c_ptr), value :: boundaries
      type(c_ptr), value :: lines
      type(c_ptr), value :: regions
    end function
    integer(c_int32_t) function c_boundaries_corners(boundaries, buffer, capacity, size) bind(c, &
        name='spherewarp_boundaries_corners')
      import
      type(c_ptr), value :: boundaries
      type(c_ptr), value :: buffer
      integer(c_size_t), value :: capacity
      type(c_ptr), value :: size
    end function
    integer(c_int32_t) function c_boundaries_locate(boundaries, lon, lat, n, region, distance) bind(c, &
        name='spherewarp_boundaries_locate')
      import
      type(c_ptr), value :: boundaries
      type(c_ptr), value :: lon
      type(c_ptr), value :: lat
      integer(c_size_t), value :: n
      type(c_ptr), value :: region
      type(c_ptr), value :: distance
    end function
    subroutine c_boundaries_free(boundaries) bind(c, name='spherewarp_boundaries_free')
      import
      type(c_ptr), value :: boundaries
    end subroutine
    integer(c_int32_t) function c_model_region(model, region, out) bind(c, name='spherewarp_model_region')
      import
      type(c_ptr), value :: model
      integer(c_int32_t), value :: region
      type(c_ptr), intent(inout) :: out
    end function
    integer(c_int32_t) function c_model_relative_pole(model, moving, fixed, key, level, options, out) bind(c, &
        name='spherewarp_model_relative_pole')
      import
      type(c_ptr), value :: model
      integer(c_int32_t), value :: moving
      integer(c_int32_t), value :: fixed
      integer(c_int32_t), value :: key
      real(c_double), value :: level
      type(c_ptr), value :: options
      type(c_ptr), value :: out
    end function
    integer(c_int32_t) function c_model_relative_rotation(model, moving, fixed, options, vector, matrix) bind(c, &
        name='spherewarp_model_relative_rotation')
      import
      type(c_ptr), value :: model
      integer(c_int32_t), value :: moving
      integer(c_int32_t), value :: fixed
      type(c_ptr), value :: options
      type(c_ptr), value :: vector
      type(c_ptr), value :: matrix
    end function
    integer(c_int32_t) function c_model_test_regions(model, first, second, options, statistic, freedom, &
        residual_freedom, p_value) bind(c, name='spherewarp_model_test_regions')
      import
      type(c_ptr), value :: model
      integer(c_int32_t), value :: first
      integer(c_int32_t), value :: second
      type(c_ptr), value :: options
      type(c_ptr), value :: statistic
      type(c_ptr), value :: freedom
      type(c_ptr), value :: residual_freedom
      type(c_ptr), value :: p_value
    end function
    integer(c_int32_t) function c_model_slip(model, lon, lat, n, options, out) bind(c, name='spherewarp_model_slip')
      import
      type(c_ptr), value :: model
      type(c_ptr), value :: lon
      type(c_ptr), value :: lat
      integer(c_size_t), value :: n
      type(c_ptr), value :: options
      type(c_ptr), value :: out
    end function
    integer(c_int32_t) function c_boundaries_serialize(boundaries, buffer, capacity, size) bind(c, &
        name='spherewarp_boundaries_serialize')
      import
      type(c_ptr), value :: boundaries
      type(c_ptr), value :: buffer
      integer(c_size_t), value :: capacity
      type(c_ptr), value :: size
    end function
    integer(c_int32_t) function c_boundaries_deserialize(bytes, size, out) bind(c, &
        name='spherewarp_boundaries_deserialize')
      import
      type(c_ptr), value :: bytes
      integer(c_size_t), value :: size
      type(c_ptr), intent(inout) :: out
    end function
    integer(c_int32_t) function c_boundaries_save(boundaries, path) bind(c, name='spherewarp_boundaries_save')
      import
      type(c_ptr), value :: boundaries
      character(kind=c_char), intent(in) :: path(*)
    end function
    integer(c_int32_t) function c_boundaries_load(path, out) bind(c, name='spherewarp_boundaries_load')
      import
      character(kind=c_char), intent(in) :: path(*)
      type(c_ptr), intent(inout) :: out
    end function
    integer(c_int32_t) function c_options_set_boundaries(options, boundaries) bind(c, &
        name='spherewarp_options_set_boundaries')
      import
      type(c_ptr), value :: options
      type(c_ptr), value :: boundaries
    end function
    integer(c_int32_t) function c_flow_with_boundaries(flow, boundaries, out) bind(c, &
        name='spherewarp_flow_with_boundaries')
      import
      type(c_ptr), value :: flow
      type(c_ptr), value :: boundaries
      type(c_ptr), intent(inout) :: out
    end function
    integer(c_int32_t) function c_analysis_boundaries(analysis, out) bind(c, name='spherewarp_analysis_boundaries')
      import
      type(c_ptr), value :: analysis
      type(c_ptr), intent(inout) :: out
    end function
    integer(c_int32_t) function c_flow_boundaries(flow, out) bind(c, name='spherewarp_flow_boundaries')
      import
      type(c_ptr), value :: flow
      type(c_ptr), intent(inout) :: out
    end function
    integer(c_int32_t) function c_model_boundaries(model, out) bind(c, name='spherewarp_model_boundaries')
      import
      type(c_ptr), value :: model
      type(c_ptr), intent(inout) :: out
    end function
    integer(c_int32_t) function c_hypersphere_fit_auto(x, y, weights, dimension, n, options, out) bind(c, &
        name='spherewarp_hypersphere_fit_auto')
      import
      type(c_ptr), value :: x
      type(c_ptr), value :: y
      type(c_ptr), value :: weights
      integer(c_size_t), value :: dimension
      integer(c_size_t), value :: n
      type(c_ptr), value :: options
      type(c_ptr), intent(inout) :: out
    end function
    integer(c_int32_t) function c_hypersphere_fit(x, y, weights, dimension, n, lambda, degree, options, out) bind(c, &
        name='spherewarp_hypersphere_fit')
      import
      type(c_ptr), value :: x
      type(c_ptr), value :: y
      type(c_ptr), value :: weights
      integer(c_size_t), value :: dimension
      integer(c_size_t), value :: n
      real(c_double), value :: lambda
      integer(c_int32_t), value :: degree
      type(c_ptr), value :: options
      type(c_ptr), intent(inout) :: out
    end function
    integer(c_int32_t) function c_hypersphere_fit_parametric(x, y, weights, dimension, n, kind, options, out) bind(c, &
        name='spherewarp_hypersphere_fit_parametric')
      import
      type(c_ptr), value :: x
      type(c_ptr), value :: y
      type(c_ptr), value :: weights
      integer(c_size_t), value :: dimension
      integer(c_size_t), value :: n
      integer(c_int32_t), value :: kind
      type(c_ptr), value :: options
      type(c_ptr), intent(inout) :: out
    end function
    integer(c_int32_t) function c_hypersphere_vmf_sample(means, mean_count, dimension, n, concentration, seed, out) &
        bind(c, name='spherewarp_hypersphere_vmf_sample')
      import
      type(c_ptr), value :: means
      integer(c_size_t), value :: mean_count
      integer(c_size_t), value :: dimension
      integer(c_size_t), value :: n
      real(c_double), value :: concentration
      integer(c_int64_t), value :: seed
      type(c_ptr), value :: out
    end function
    integer(c_int32_t) function c_hypersphere_vmf_log_density(means, mean_count, x, dimension, n, concentration, out) &
        bind(c, name='spherewarp_hypersphere_vmf_log_density')
      import
      type(c_ptr), value :: means
      integer(c_size_t), value :: mean_count
      type(c_ptr), value :: x
      integer(c_size_t), value :: dimension
      integer(c_size_t), value :: n
      real(c_double), value :: concentration
      type(c_ptr), value :: out
    end function
    integer(c_int32_t) function c_hypersphere_vmf_concentration(means, mean_count, x, dimension, n, out) bind(c, &
        name='spherewarp_hypersphere_vmf_concentration')
      import
      type(c_ptr), value :: means
      integer(c_size_t), value :: mean_count
      type(c_ptr), value :: x
      integer(c_size_t), value :: dimension
      integer(c_size_t), value :: n
      type(c_ptr), value :: out
    end function
    integer(c_int32_t) function c_hyperwarp_from_matrix(matrix, dimension, out) bind(c, &
        name='spherewarp_hyperwarp_from_matrix')
      import
      type(c_ptr), value :: matrix
      integer(c_size_t), value :: dimension
      type(c_ptr), intent(inout) :: out
    end function
    integer(c_int32_t) function c_hyperwarp_inverse(warp, out) bind(c, name='spherewarp_hyperwarp_inverse')
      import
      type(c_ptr), value :: warp
      type(c_ptr), intent(inout) :: out
    end function
    integer(c_int32_t) function c_hyperwarp_apply(warp, x, dimension, n, options, out) bind(c, &
        name='spherewarp_hyperwarp_apply')
      import
      type(c_ptr), value :: warp
      type(c_ptr), value :: x
      integer(c_size_t), value :: dimension
      integer(c_size_t), value :: n
      type(c_ptr), value :: options
      type(c_ptr), value :: out
    end function
    integer(c_int32_t) function c_hyperwarp_roughness(warp, penalty, options, roughness, standard_error) bind(c, &
        name='spherewarp_hyperwarp_roughness')
      import
      type(c_ptr), value :: warp
      integer(c_int32_t), value :: penalty
      type(c_ptr), value :: options
      type(c_ptr), value :: roughness
      type(c_ptr), value :: standard_error
    end function
    integer(c_int32_t) function c_hyperwarp_dimension(warp, out) bind(c, name='spherewarp_hyperwarp_dimension')
      import
      type(c_ptr), value :: warp
      type(c_ptr), value :: out
    end function
    integer(c_int32_t) function c_hyperwarp_matrix(warp, buffer, capacity, size) bind(c, &
        name='spherewarp_hyperwarp_matrix')
      import
      type(c_ptr), value :: warp
      type(c_ptr), value :: buffer
      integer(c_size_t), value :: capacity
      type(c_ptr), value :: size
    end function
    integer(c_int32_t) function c_hyperwarp_kind(warp, out) bind(c, name='spherewarp_hyperwarp_kind')
      import
      type(c_ptr), value :: warp
      type(c_ptr), value :: out
    end function
    integer(c_int32_t) function c_hyperwarp_warnings(warp, out) bind(c, name='spherewarp_hyperwarp_warnings')
      import
      type(c_ptr), value :: warp
      type(c_ptr), value :: out
    end function
    integer(c_int32_t) function c_hyperwarp_value(warp, key, out) bind(c, name='spherewarp_hyperwarp_value')
      import
      type(c_ptr), value :: warp
      integer(c_int32_t), value :: key
      type(c_ptr), value :: out
    end function
    integer(c_int32_t) function c_hyperwarp_serialize(warp, buffer, capacity, size) bind(c, &
        name='spherewarp_hyperwarp_serialize')
      import
      type(c_ptr), value :: warp
      type(c_ptr), value :: buffer
      integer(c_size_t), value :: capacity
      type(c_ptr), value :: size
    end function
    integer(c_int32_t) function c_hyperwarp_deserialize(bytes, size, out) bind(c, &
        name='spherewarp_hyperwarp_deserialize')
      import
      type(c_ptr), value :: bytes
      integer(c_size_t), value :: size
      type(c_ptr), intent(inout) :: out
    end function
    integer(c_int32_t) function c_hyperwarp_save(warp, path) bind(c, name='spherewarp_hyperwarp_save')
      import
      type(c_ptr), value :: warp
      character(kind=c_char), intent(in) :: path(*)
    end function
    integer(c_int32_t) function c_hyperwarp_load(path, out) bind(c, name='spherewarp_hyperwarp_load')
      import
      character(kind=c_char), intent(in) :: path(*)
      type(c_ptr), intent(inout) :: out
    end function
    subroutine c_hyperwarp_free(warp) bind(c, name='spherewarp_hyperwarp_free')
      import
      type(c_ptr), value :: warp
    end subroutine
    integer(c_int32_t) function c_images_from_grid(lon, lon_count, lat, lat_count, times, time_count, frames, out) &
        bind(c, name='spherewarp_images_from_grid')
      import
      type(c_ptr), value :: lon
      integer(c_size_t), value :: lon_count
      type(c_ptr), value :: lat
      integer(c_size_t), value :: lat_count
      type(c_ptr), value :: times
      integer(c_size_t), value :: time_count
      type(c_ptr), value :: frames
      type(c_ptr), intent(inout) :: out
    end function
    integer(c_int32_t) function c_images_from_curvilinear(lon, lat, x_count, y_count, times, time_count, frames, out) &
        bind(c, name='spherewarp_images_from_curvilinear')
      import
      type(c_ptr), value :: lon
      type(c_ptr), value :: lat
      integer(c_size_t), value :: x_count
      integer(c_size_t), value :: y_count
      type(c_ptr), value :: times
      integer(c_size_t), value :: time_count
      type(c_ptr), value :: frames
      type(c_ptr), intent(inout) :: out
    end function
    integer(c_int32_t) function c_images_from_points(lon, lat, n, times, time_count, frames, options, out) bind(c, &
        name='spherewarp_images_from_points')
      import
      type(c_ptr), value :: lon
      type(c_ptr), value :: lat
      integer(c_size_t), value :: n
      type(c_ptr), value :: times
      integer(c_size_t), value :: time_count
      type(c_ptr), value :: frames
      type(c_ptr), value :: options
      type(c_ptr), intent(inout) :: out
    end function
    subroutine c_images_free(images) bind(c, name='spherewarp_images_free')
      import
      type(c_ptr), value :: images
    end subroutine
    integer(c_int32_t) function c_track(images, radius, options, motion, vectors) bind(c, name='spherewarp_track')
      import
      type(c_ptr), value :: images
      real(c_double), value :: radius
      type(c_ptr), value :: options
      type(c_ptr), intent(inout) :: motion
      type(c_ptr), intent(inout) :: vectors
    end function
    integer(c_int32_t) function c_nowcast(analysis, images, times, time_count, node_count, options, out) bind(c, &
        name='spherewarp_nowcast')
      import
      type(c_ptr), value :: analysis
      type(c_ptr), value :: images
      type(c_ptr), value :: times
      integer(c_size_t), value :: time_count
      integer(c_size_t), value :: node_count
      type(c_ptr), value :: options
      type(c_ptr), value :: out
    end function
    integer(c_int32_t) function c_nowcast_draw(analysis, images, times, time_count, node_count, seed, options, out) &
        bind(c, name='spherewarp_nowcast_draw')
      import
      type(c_ptr), value :: analysis
      type(c_ptr), value :: images
      type(c_ptr), value :: times
      integer(c_size_t), value :: time_count
      integer(c_size_t), value :: node_count
      integer(c_int64_t), value :: seed
      type(c_ptr), value :: options
      type(c_ptr), value :: out
    end function
    integer(c_int32_t) function c_nowcast_probability(analysis, images, times, time_count, node_count, threshold, &
        members, seed, options, out) bind(c, name='spherewarp_nowcast_probability')
      import
      type(c_ptr), value :: analysis
      type(c_ptr), value :: images
      type(c_ptr), value :: times
      integer(c_size_t), value :: time_count
      integer(c_size_t), value :: node_count
      real(c_double), value :: threshold
      integer(c_int32_t), value :: members
      integer(c_int64_t), value :: seed
      type(c_ptr), value :: options
      type(c_ptr), value :: out
    end function
    integer(c_int32_t) function c_register(moving, fixed, landmarks, lambda, options, out) bind(c, &
        name='spherewarp_register')
      import
      type(c_ptr), value :: moving
      type(c_ptr), value :: fixed
      type(c_ptr), value :: landmarks
      real(c_double), value :: lambda
      type(c_ptr), value :: options
      type(c_ptr), intent(inout) :: out
    end function
    integer(c_int32_t) function c_warp_carry(warp, images, lon, lat, n, frame_count, resampling, options, out) bind(c, &
        name='spherewarp_warp_carry')
      import
      type(c_ptr), value :: warp
      type(c_ptr), value :: images
      type(c_ptr), value :: lon
      type(c_ptr), value :: lat
      integer(c_size_t), value :: n
      integer(c_size_t), value :: frame_count
      integer(c_int32_t), value :: resampling
      type(c_ptr), value :: options
      type(c_ptr), value :: out
    end function
  end interface
end module
