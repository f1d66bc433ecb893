"""The ufuncs' docstrings. The manual reads this file too, where the package is not built."""

import textwrap

# NumPy puts a signature above these, in which the inputs are x1, x2 and so on.
DOCS = {
    "voigt": """
        voigt(x, y): the Voigt function V(x, y) = Re w(x + iy).

        Parameters
        ----------
        x : array_like
            The distance from the line's centre, in units of √2 Gaussian standard deviations.
        y : array_like
            The Lorentzian's half-width in the same unit. A scalar is fastest.

        Returns
        -------
        ndarray or scalar
            V, with a relative error of {error} wherever V ≥ 1e-300; in float32, of {float_error}
            wherever V ≥ 1e-35. It is exp(-x²) at y = 0, 0 at an infinite x or y, and NaN at a
            negative y.
        """,
    "voigt_gradient": """
        voigt_gradient(x, y): the Voigt function and its two derivatives.

        Parameters
        ----------
        x, y : array_like
            As for `voigt`. A scalar y is fastest, and a negative y gives NaN.

        Returns
        -------
        value : ndarray or scalar
            V(x, y), with a relative error of {error}.
        d_dx : ndarray or scalar
            ∂V/∂x, within {slope_error} of itself.
        d_dy : ndarray or scalar
            ∂V/∂y, within {slope_error} of the gradient's length.
        """,
    "voigt_profile": """
        voigt_profile(x, sigma, gamma): the profile of unit area, as in scipy.special.

        Parameters
        ----------
        x : array_like
            The distance from the line's centre.
        sigma : array_like
            The Gaussian's standard deviation; 0 gives the Lorentzian.
        gamma : array_like
            The Lorentzian's half-width at half maximum; 0 gives the Gaussian.

        Returns
        -------
        ndarray or scalar
            The profile, with a relative error of {error} plus the effect of rounding x/sigma. With
            both widths zero it is infinite at x = 0, and 0 elsewhere.
            {negative_width}
        """,
    "voigt_profile_gradient": """
        voigt_profile_gradient(x, sigma, gamma): the profile of unit area and its three derivatives.

        Parameters
        ----------
        x, sigma, gamma : array_like
            As for `voigt_profile`. Either width may be zero, and a negative one gives NaN. Runs of
            points with equal widths are fastest.

        Returns
        -------
        value : ndarray or scalar
            The profile, with the bits of `voigt_profile`.
        d_dx, d_dsigma, d_dgamma : ndarray or scalar
            Its derivatives. Each is within {line_slope_error} of its own magnitude plus value/ℓ,
            where ℓ² = x² + sigma² + gamma². The derivative in the line's centre is -d_dx.
        """,
    "wofz": """
        wofz(z): the Faddeeva function w(z) = exp(-z²)·erfc(-iz), as in scipy.special.

        Parameters
        ----------
        z : array_like
            Any complex number. Runs of equal Im z are fastest.

        Returns
        -------
        ndarray or scalar
            w(z). For Im z ≥ 0 each part has a relative error of {error}. Below the real axis, the
            error is relative to the larger term of 2·exp(-z²) - w(-z).
        """,
    "ht_profile": """
        ht_profile(offset, doppler_hwhm, lorentz_hwhm, gamma2, delta2, narrowing): the modified
        Hartmann-Tran profile, with HAPI's signs. All the arguments share one unit.

        Parameters
        ----------
        offset : array_like
            The distance from the line's centre, in which the pressure shift is included.
        doppler_hwhm, lorentz_hwhm : array_like
            Half-widths at half maximum, of which one may be zero.
        gamma2, delta2 : array_like
            The speed dependence of the width, from 0 to 2/3 of `lorentz_hwhm`, and of the shift.
        narrowing : array_like
            The frequency of Dicke narrowing. It may be complex; its real part is not negative.

        Returns
        -------
        ndarray or scalar
            The complex I. Its real part has unit area, and a relative error of {error}. With line
            mixing Y the profile is Re I + Y·Im I. A parameter that is out of range or not finite
            gives NaN. Runs of points with equal parameters are fastest.
        """,
    "narrowing_correction": """
        narrowing_correction(doppler_hwhm, narrowing, mass_ratio): the factor β for `narrowing`.

        It is the fit of Konefał et al. (2020). `mass_ratio` is the perturber's mass over the
        absorber's. A negative or non-finite argument gives NaN.
        """,
    "fwhm": """
        fwhm(doppler_hwhm, lorentz_hwhm): the Voigt profile's full width at half maximum.

        The relative error is 1e-12. A negative or non-finite half-width gives NaN.
        """,
    "hwhm_from_sigma": """
        hwhm_from_sigma(sigma): a Gaussian's half-width, from its standard deviation.

        A negative or non-finite argument gives NaN.
        """,
    "hwhm_from_fwhm": """
        hwhm_from_fwhm(full_width): a half-width, from a full width at half maximum.

        A negative or non-finite argument gives NaN.
        """,
    "hwhm_from_doppler_b": """
        hwhm_from_doppler_b(center, b_km_s): the Doppler half-width, in the unit of `center`.

        b is the Doppler parameter √2·σ, a speed in km/s. A negative or non-finite argument gives
        NaN.
        """,
    "hwhm_from_temperature": """
        hwhm_from_temperature(center, kelvin, mass_da): the thermal Doppler half-width.

        The result has the unit of `center`, and the molecule's mass is in daltons (g/mol). A zero
        mass, or a negative or non-finite argument, gives NaN.
        """,
    "profile_slopes": "The slopes of precise.voigt_profile_gradient, times the larger width.",
    "profile_derivatives": "See higher_derivatives.hpp. The order is a scalar.",
}
STANDARD = {
    "error": "1e-6",
    "float_error": "5e-6",
    "slope_error": "1e-5",
    "line_slope_error": "1e-4",
    "negative_width": "A negative width gives NaN.",
}
PRECISE = STANDARD | {
    "error": "1e-13",
    "float_error": "6e-8",
    "slope_error": "1e-11",
    "line_slope_error": "1e-9",
}
SPECIAL = PRECISE | {"negative_width": "A negative width gives what it gives in SciPy."}


def docstring(name: str) -> str:
    """That of the ufunc with this name within the package, as "voigt" or "precise.voigt"."""
    module, _, function = name.rpartition(".")
    facts = {"precise": PRECISE, "special": SPECIAL}.get(module, STANDARD)
    return textwrap.dedent(DOCS[function]).strip().format_map(facts)
