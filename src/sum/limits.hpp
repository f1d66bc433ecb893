// How far the series and polynomials that stand for a group of Voigt lines can be trusted.
//
// Each limit bounds the error of every single line, relative to its own value, so it holds for a
// sum however the strengths differ. The numbers are envelopes of the errors against the true
// profile. kernels/tables/sum_limits.py reads and confirms them, along with the borders of a
// cluster's core in kernels/lines/groups.hpp, the limits in multipole/stretch.cpp and the errors
// that near/gaussian_tails.cpp expects.
//
// Throughout, u = doppler_hwhm/√ln 2, γ = lorentz_hwhm and y = γ/u.
#pragma once

namespace simdvoigt::limits {

// A Gaussian core, which no series in 1/x has, shows while x² < offset + slope·ln(1/y). It is 1e-7
// of the wing y/(√π·x²) where x² = ln(1e7·√π·x²) + ln(1/y), and the slope makes up for that x².
inline constexpr double core_offset = 20.5;
inline constexpr double core_slope = 1.03;

// A multipole is within 2e-7 from √(a·h² + b·γ² + c·u²) + min(d·h, e·u) on, for centres within h of
// its own. The second term is for lines that are both off centre and Gaussian.
inline constexpr double radius_per_spread2 = 5.3;
inline constexpr double radius_per_lorentz2 = 3.9;
inline constexpr double radius_per_doppler2 = 27;
inline constexpr double excess_per_spread = 0.7;
inline constexpr double excess_per_doppler = 0.92;

// Derivatives keep this much farther from the lines. That cuts a multipole's error in the Doppler
// width tenfold, and hides a Gaussian's second derivative, which is 2x³ times as large on its scale
// as the Gaussian itself.
inline constexpr double margin_of_derivatives = 1.1;

// A panel is within 2e-7 anywhere if its half-width is at most a·γ + b·min(u, c·γ). It counts on u
// only where y is large, since interpolation would carry the kernel's error from the top of a steep
// flank to its foot.
inline constexpr double panel_per_lorentz = 0.78;
inline constexpr double panel_per_doppler = 0.65;
inline constexpr double panel_doppler_per_lorentz = 0.5;

// A piece of a bin is within 2e-7 anywhere if its half-width is at most a·u. Below a certain y the
// Gaussian shows out to a larger x, where it falls by e in 1/(2x), and the limit is b·u/x.
inline constexpr double piece_per_doppler = 1;
inline constexpr double piece_in_tail = 2.5;
inline constexpr double piece_tail_y = 0.01;

// The rest keep a cluster within 7e-7. Its errors are those of the truncated series, and that of
// the precise w as the recurrence of its derivatives amplifies it.

// Below this y the Gaussian tail rules too far out for a line to be merged.
inline constexpr double least_merged_y = 1e-7;

// A member's variance, u²/2, may be a·u² + b·γ² from the reference's.
inline constexpr double variance_per_doppler2 = 0.032;
inline constexpr double variance_per_lorentz2 = 0.002;

// Up to this y, lines are expanded about a Gaussian. Their wings, which are in proportion to y, are
// then accurate relative to themselves.
inline constexpr double highest_y_about_gaussian = 0.6;

// With v the members' greatest difference in variance over u², their centres may then lie within
// min(a - b·v, c - d·ln(1/y) - e·v)·u of the Gaussian's. The first limit is for the highest y, and
// the second for the foot of the Gaussian, which lies the farther out the lower y is.
inline constexpr double gaussian_room = 0.78;
inline constexpr double gaussian_room_per_variance = 7;
inline constexpr double foot_room = 0.9;
inline constexpr double foot_room_per_log = 0.022;
inline constexpr double foot_room_per_variance = 9.7;

// Other lines are expanded about a Voigt line. Their poles may lie within min(a·u + b·γ, c·u) of
// its pole, or within d·γ where the series in 1/z serves alone. The box may reach e·γ above
// and below it: a member's wing shrinks with its own γ, and its error does not.
inline constexpr double pole_room_per_doppler = 0.6;
inline constexpr double pole_room_per_lorentz = 0.44;
inline constexpr double most_pole_room = 1.05;
inline constexpr double series_room_per_lorentz = 0.25;
inline constexpr double half_height_per_lorentz = 0.85;

// A cluster has terms[k] terms, where k counts the steps that its reference's y has reached. More
// would only amplify the error of w further.
inline constexpr int cluster_terms[] = {20, 16, 14, 12};
inline constexpr double cluster_term_steps[] = {1.85, 2.5, 3.5};

// With this share of the room, derivatives are within 5e-5 of their scale. More terms would gain
// them nothing, since their worst error is the Gaussian that the series in 1/z lacks.
inline constexpr double room_of_derivatives = 0.9;

} // namespace simdvoigt::limits
