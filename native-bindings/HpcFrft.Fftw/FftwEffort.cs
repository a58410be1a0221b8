namespace HpcFrft.Fftw;

/// <summary>How hard FFTW looks for a fast plan.</summary>
public enum FftwEffort
{
    /// <summary>It guesses, at once. Results repeat from run to run.</summary>
    Estimate,

    /// <summary>It times the likely plans. The last bits of a result depend on which one wins.</summary>
    Measure,

    /// <summary>It times many more plans.</summary>
    Patient,

    /// <summary>It takes a measured plan from imported wisdom, and fails if there is none.</summary>
    WisdomOnly,
}
