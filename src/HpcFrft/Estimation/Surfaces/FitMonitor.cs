namespace HpcFrft.Estimation.Surfaces;

/// <summary>What the searches of one calibration share: the count of steps, the progress, and cancellation.</summary>
internal struct FitMonitor(FitOptions options, CancellationToken cancellation)
{
    private double _leastSquares = double.PositiveInfinity;

    public int Iterations { get; private set; }

    public readonly int MaxIterations => options.MaxIterations;

    public readonly bool IsCancelled => cancellation.IsCancellationRequested;

    /// <summary>Forgets the best error so far, which was that of other quotes.</summary>
    public void ForgetBest() => _leastSquares = double.PositiveInfinity;

    public void CountStep(double meanSquare)
    {
        Iterations++;
        _leastSquares = Math.Min(_leastSquares, meanSquare);
        options.Progress?.Invoke(new FitProgress(Iterations, Math.Sqrt(_leastSquares)));
    }
}
