namespace HpcFrft.Fftw;

/// <summary>How hard FFTW looks for a fast plan.</summary>
public enum FftwEffort
{
    /// <summary>
    /// It times nothing: it takes a plan from the process's wisdom, or else guesses. Results repeat from run to run
    /// only in a process that neither measures plans nor imports wisdom.
    /// </summary>
    Estimate,

    /// <summary>
    /// It times the likely plans, and guesses if the time limit runs out. The last bits of a result depend on which
    /// plan it takes, and after a time-out that may change even within one process.
    /// </summary>
    Measure,

    /// <summary>It times many more plans, and settles for less effort if the time limit runs out.</summary>
    Patient,

    /// <summary>
    /// It takes a measured plan from the process's wisdom, and fails if there is none. A search that ran out of time
    /// leaves none.
    /// </summary>
    WisdomOnly,
}
