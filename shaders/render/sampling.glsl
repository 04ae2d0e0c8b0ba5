// Constants for spreading samples evenly.
const float FULL_TURN = 6.2831853;
const float QUARTER_TURN = 1.5707963;

// Steps that never bring two samples close: the golden angle, in radians and in turns.
const float GOLDEN_ANGLE = 2.3999632;
const float GOLDEN_TURN = 0.381966;

// The steps of the R2 sequence, which does the same in a unit square.
const vec2 R2_STEP = vec2(0.7548777, 0.5698403);
