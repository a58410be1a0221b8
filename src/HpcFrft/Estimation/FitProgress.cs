namespace HpcFrft.Estimation;

/// <summary>How far a fit has come.</summary>
/// <param name="Iterations">The steps so far, from all starts together.</param>
/// <param name="Best">
/// The best value so far: a calibration's root mean square error in volatility, so that 0.013 is 1.3 points,
/// or a log-likelihood.
/// </param>
public readonly record struct FitProgress(int Iterations, double Best);
