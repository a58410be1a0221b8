using HpcFrft.Models;

namespace HpcFrft.Estimation.Surfaces;

/// <summary>
/// Rough searches from many starts, on a few of the quotes, for the optima that deserve a closer look.
/// </summary>
/// <remarks>The starts are the same on every run, and so is the result.</remarks>
internal sealed class GlobalSearch<TModel>(ParameterSpace space, QuoteSurface surface)
    where TModel : IParametricModel<TModel>
{
    /// <summary>A rough search has converged when less than this share of its sum is left to gain.</summary>
    private const double RoughShare = 1e-5;

    /// <summary>It runs in rounds, and is given up once the rounds that are left could not make it the best.</summary>
    private const int StepsInRound = 10, Rounds = 8;

    /// <summary>The starts for each coordinate: the fewest, and the most where the optima leave doubt.</summary>
    private const int LeastStarts = 3, MostStarts = 16;

    /// <summary>Beyond the fewest, no start is added after this much work, which is about a second.</summary>
    private const double MostWork = 1e9;

    /// <summary>A start that leads to laws that are slow to price is given up after this much work.</summary>
    private const double MostWorkOfStart = MostWork / 8;

    /// <summary>
    /// Scattered starts lie up to this far from one of the model's own, in each coordinate, by turns.
    /// </summary>
    private const double NearScatter = 2, FarScatter = 4;

    /// <summary>Sums of squares within this share of each other belong to one optimum.</summary>
    private const double SameShare = 1e-3;

    /// <summary>An error below this share of the volatility is an exact fit, which no other start can beat.</summary>
    /// <remarks>Two laws with small jumps can share five cumulants, and differ by 1e-8 in volatility.</remarks>
    private const double ExactShare = 1e-9;

    /// <summary>
    /// An optimum of a few quotes may be the best for all, if its sum is within this factor of the least.
    /// </summary>
    private const double Promising = 1.5;

    private const int MostFinalists = 3;

    private readonly LocalSearch<TModel> _search = new(space, SurfaceSketch.Thin(surface));

    /// <summary>The distinct optima so far, the best first.</summary>
    private readonly List<Optimum> _optima = [];

    /// <summary>The work so far. One wild start counts for no more than its share.</summary>
    private double _work;

    /// <summary>The coordinates of the best few optima. There are none if no start can be priced.</summary>
    public IEnumerable<double[]> Run(ref FitMonitor monitor)
    {
        double[][] own = OwnStarts();
        var random = new Random(Seed: 1);
        for (int tried = 0; own.Length > 0 && !IsEnough(tried, own.Length, monitor); tried++)
        {
            int turn = tried / own.Length;
            double scatter = turn == 0 ? 0 : turn % 2 == 1 ? NearScatter : FarScatter;
            double[] start = [.. own[tried % own.Length].Select(z => z + (scatter * ((2 * random.NextDouble()) - 1)))];

            // Laws that only panels can price are slow, and are followed only until there is some optimum.
            double before = _search.Work;
            if (_search.TryStart(start, RoughShare, mayUsePanels: _optima.Count == 0))
                Descend(ref monitor);
            _work += Math.Min(_search.Work - before, MostWorkOfStart);
        }

        bool isSettled = _search.Surface.Count == surface.WeightedCount && _optima is [{ IsRegular: true }, ..];
        return _optima
            .TakeWhile(optimum => optimum.Squares <= Promising * _optima[0].Squares)
            .Take(isSettled ? 1 : MostFinalists)
            .Select(optimum => optimum.Coordinates);
    }

    private double[][] OwnStarts()
    {
        try
        {
            return Array.ConvertAll(Parametric.Starts<TModel>(SurfaceSketch.Summarise(_search.Surface)), CoordinatesOf);
        }
        catch (ArgumentOutOfRangeException)
        {
            // Quotes such as a volatility of 1e200 take a start out of its model's range.
            return [];
        }
    }

    private double[] CoordinatesOf(TModel model)
    {
        double[] values = new double[space.ParameterCount], coordinates = new double[space.Count];
        model.CopyParameters(values);
        space.Start(values, coordinates);
        return coordinates;
    }

    private bool IsEnough(int tried, int ownStarts, in FitMonitor monitor)
    {
        if (tried >= Math.Max(MostStarts * space.Count, ownStarts))
            return true;
        if (_optima.Count == 0)
            return false;
        if (monitor.IsCancelled || Math.Sqrt(_optima[0].Squares) <= ExactShare * surface.Level)
            return true;

        // Jumps give rise to several optima. Heston's model has none, so its own starts do if they agree.
        bool isPlain = _optima is [{ IsRegular: true }];
        int fewest = isPlain && typeof(TModel) == typeof(Heston) ? 0 : LeastStarts * space.Count;
        return tried >= Math.Max(fewest, ownStarts) && (isPlain || _work > MostWork);
    }

    /// <summary>Runs the search that has been started, and keeps where it ends.</summary>
    private void Descend(ref FitMonitor monitor)
    {
        double best = _optima.Count > 0 ? _optima[0].Squares : double.PositiveInfinity;
        int stepsLeft = Math.Min(Rounds * StepsInRound, monitor.MaxIterations);
        double mostWork = _search.Work + (_optima.Count > 0 ? MostWorkOfStart : MostWork);
        StopReason reason;
        bool hasHope;
        do
        {
            double before = _search.Best.Squares;
            reason = _search.Run(ref monitor, Math.Min(StepsInRound, stepsLeft), mostWork);
            stepsLeft -= StepsInRound;
            double squares = _search.Best.Squares;
            hasHope = squares - ((before - squares) * stepsLeft / StepsInRound) < best;
        }
        while (reason == StopReason.IterationLimit && stepsLeft > 0 && hasHope && _search.Work <= mostWork);

        var statuses = new ParameterStatus[space.ParameterCount];
        _search.Describe(statuses);
        int determined = statuses.Count(status => status == ParameterStatus.Free);
        bool isRegular = reason == StopReason.Converged && determined == space.Count;
        Keep(new Optimum(_search.Best.Squares, [.. _search.Best.Coordinates], isRegular));
    }

    private void Keep(Optimum found)
    {
        int same = _optima.FindIndex(known => Math.Abs(known.Squares - found.Squares) <= SameShare * known.Squares);
        if (same < 0)
            _optima.Add(found);
        else if (found.Squares < _optima[same].Squares * (1 - RoughShare))
            _optima[same] = found;
        _optima.Sort((first, second) => first.Squares.CompareTo(second.Squares));
    }

    /// <summary>
    /// Where a search ended. It is regular if the quotes determine every coordinate, inside its bounds.
    /// </summary>
    private readonly record struct Optimum(double Squares, double[] Coordinates, bool IsRegular);
}
