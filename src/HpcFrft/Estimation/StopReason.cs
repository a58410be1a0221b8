namespace HpcFrft.Estimation;

/// <summary>Why a fit stopped. Only <see cref="Converged"/> means that its model is an optimum.</summary>
public enum StopReason
{
    /// <summary>No fit has run. Only a default result has this value.</summary>
    None,

    /// <summary>No nearby parameters within the bounds fit better, to the tolerance.</summary>
    Converged,

    /// <summary>The fit was still improving when it reached <see cref="FitOptions.MaxIterations"/>.</summary>
    IterationLimit,

    /// <summary>The slope says that better parameters exist, but no step towards them improved the fit.</summary>
    Stalled,

    /// <summary>The model could not be evaluated accurately enough to judge the fit.</summary>
    Inaccurate,

    /// <summary>The likelihood grows without limit, so there is no best model.</summary>
    Unbounded,

    /// <summary>The caller cancelled the fit. The result holds the best model found until then.</summary>
    Cancelled,
}
