using HpcFrft.Simd;

namespace HpcFrft.Inversion;

/// <summary>Inverts the CDF by Newton's method inside a shrinking bracket, for a group of probabilities at a time.</summary>
internal static unsafe class QuantileSolver
{
    private const int Group = Inverter.LoosePoints;

    /// <summary>Enough to bisect through every double twice.</summary>
    private const int MostSteps = 200;

    /// <summary>Returns the largest distance between a probability and the true CDF at its quantile.</summary>
    [MethodImpl(Root)]
    public static double Solve(Inverter inverter, in Law law, ReadOnlySpan<double> probabilities, Span<double> quantiles, double* scratch)
    {
        inverter.Measure(law, 1, out Scene scene);
        scene.Cover(-1e18 * scene.Deviation, 1e18 * scene.Deviation, nearest: 0);
        inverter.SampleCovered(law, scene, [Quantity.Probability, Quantity.Density], scratch);
        double error = 0;
        for (int first = 0; first < probabilities.Length; first += Group)
        {
            int count = Math.Min(Group, probabilities.Length - first);
            error = Math.Max(error, SolveGroup(inverter, scene, law.Drift, probabilities.Slice(first, count), quantiles.Slice(first, count), scratch));
        }
        return error;
    }

    [MethodImpl(Root)]
    private static double SolveGroup(Inverter inverter, in Scene scene, double drift, ReadOnlySpan<double> probabilities, Span<double> quantiles, double* scratch)
    {
        double* x = stackalloc double[Group], density = stackalloc double[Group], above = Inverter.Results(scratch);
        Span<Search> searches = stackalloc Search[probabilities.Length];
        searches.Fill(new Search(drift + scene.Lowest, drift + scene.Highest));
        new Span<double>(x, Lanes.Pad(searches.Length)).Fill(drift + Math.Clamp(scene.Deviation / 4, scene.Lowest, scene.Highest));

        double error = 0, worst = 0;
        for (int step = 0, open = searches.Length; open > 0; step++)
        {
            inverter.Evaluate(scene, Quantity.Density, x, searches.Length, drift, scratch);
            new Span<double>(above, searches.Length).CopyTo(new Span<double>(density, searches.Length));
            error = inverter.Evaluate(scene, Quantity.Probability, x, searches.Length, drift, scratch);
            (open, worst) = (0, 0);
            for (int i = 0; i < searches.Length; i++)
            {
                double p = probabilities[i], tail = Math.Min(p, 1 - p), miss = 1 - above[i] - p;
                quantiles[i] = double.IsNaN(miss) ? double.NaN : x[i];
                worst = Math.Max(worst, error + Math.Abs(miss) < tail / 10 ? Math.Abs(miss) : double.PositiveInfinity);
                if (step < MostSteps && Math.Abs(miss) > Math.Max(1e-4 * scene.Tolerance * tail, 4 * Rounding.Epsilon) && searches[i].Advance(ref x[i], p, miss, density[i], drift, scene.Deviation))
                    open++;
            }
        }
        return error + worst;
    }

    private struct Search(double low, double high)
    {
        private double _low = low, _high = high, _lastMiss = double.PositiveInfinity;

        /// <summary>Moves x to the next guess, unless no double is left to try.</summary>
        public bool Advance(ref double x, double p, double miss, double density, double cusp, double deviation)
        {
            (_low, _high) = miss > 0 ? (_low, x) : (x, _high);

            // Newton's step on the logarithm of the nearer tail, which is close to a straight line.
            double tail = p < 0.5 ? p + miss : 1 - p - miss, next = x - (Math.Log(tail / Math.Min(p, 1 - p)) * tail / (p < 0.5 ? density : -density));
            if (next == x && double.IsFinite(density))
                return false;
            if (!(next > _low && next < _high && Math.Abs(miss) < 0.7 * _lastMiss))
                next = Split(cusp, deviation);

            // Far beyond the law the CDF is noise, whose sign would spoil the bracket. So the search moves out by stages.
            double stride = 8 * (Math.Abs(x - cusp) + deviation);
            next = Math.Min(Math.Max(next, x - stride), x + stride);
            _lastMiss = Math.Abs(miss);
            bool moves = next > _low && next < _high;
            x = moves ? next : x;
            return moves;
        }

        /// <summary>The cusp if it is inside. Else the middle, taken on a logarithmic scale where the distances from the cusp differ widely.</summary>
        private readonly double Split(double cusp, double deviation)
        {
            if (_low < cusp && cusp < _high)
                return cusp;
            double near = Math.Min(Math.Abs(_low - cusp), Math.Abs(_high - cusp)), far = Math.Max(Math.Abs(_low - cusp), Math.Abs(_high - cusp));
            double distance = near > 0 ? Math.Sqrt(near) * Math.Sqrt(far) : Math.Min(far / 2, Math.Min(deviation, far * Math.Sqrt(far / deviation)));
            double split = cusp + (_low >= cusp ? distance : -distance);
            return far > 4 * near && split > _low && split < _high ? split : _low + ((_high - _low) / 2);
        }
    }
}
