using HpcFrft.Backends;
using HpcFrft.Buffers;
using HpcFrft.Inversion.Rules;
using HpcFrft.Simd;

namespace HpcFrft.Inversion;

/// <summary>Chooses a route. Candidates are tried on probe points, the cheapest first, until one meets the tolerance with room to spare.</summary>
/// <remarks>Every loop and size here is bounded, so planning always ends, with the best route that it found.</remarks>
internal unsafe ref struct Planner
{
    private const int MostNodes = 1 << 20, MostPanels = 2048;

    /// <summary>About the cycles per sample of a law, and per point of a tail.</summary>
    private const double SampleCost = 25, TailCost = 900;

    private readonly Law _law;
    private readonly PointSet _points, _probes;
    private readonly double _unit, _shift, _lowest, _highest, _nearest;
    private readonly Scene _scene;
    private readonly List<double> _revivals;
    private Survey _survey;
    private Route? _best;
    private (double Main, double All) _error = (double.PositiveInfinity, double.PositiveInfinity);

    /// <summary>Prepares to plan. The points lie at y = x - drift for tilt 0, and at x + log M(1) - <paramref name="logForward"/> for tilt 1.</summary>
    public Planner(Law law, int tilt, double tolerance, PointSet points, double unit = 1, double logForward = 0)
    {
        _law = law;
        (_points, _unit) = (points, unit);
        _survey = Surveyor.Take(law, tilt, tolerance, unit);
        Scene.Measure(law, _survey, tilt / 2.0, unit, out _scene);
        _revivals = law.SectorAngle == 0 ? Decay.Revivals(law, _scene) : [];
        _shift = tilt == 0 ? law.Drift : logForward - _scene.Cumulant;

        // A density plan serves the whole law, since it also finds quantiles. A chain leaves room for the spot to move.
        double room = Math.Max(Math.Min(_scene.Deviation, 1), 0.1), far = 1e3 * _scene.Deviation;
        (_lowest, _highest) = tilt == 0
            ? (double.IsFinite(_scene.WindowLow) ? _scene.WindowLow : Math.Min(-far, points.Least - _shift), double.IsFinite(_scene.WindowHigh) ? _scene.WindowHigh : Math.Max(far, points.Greatest - _shift))
            : (points.Least - _shift - room, points.Greatest - _shift + room);
        double nearest = points.Count > 0 ? points.Span[points.IndexNearest(_shift)] - _shift : _scene.Deviation;
        _nearest = Math.Abs(nearest);
        _scene.Cover(_lowest, _highest, _nearest);

        (double low, double high) = (_scene.Lowest, _scene.Highest);
        double[] fractions = [0.3, 0.1, 0.03, 1e-2, 1e-3, 1e-4, 1e-6];
        IEnumerable<double> probes = [nearest, .. Enumerable.Range(0, 17).Select(i => low + ((high - low) * i / 16)), .. fractions.SelectMany(f => (double[])[f * low, f * high])];
        _probes = new PointSet([.. probes.Select(y => Math.Clamp(y, low, high)).Select(y => y == 0 && nearest != 0 ? (high - low) / 50 : y).Order()]);
    }

    /// <summary>The best route's error in its main quantity, the CDF or the price.</summary>
    public readonly double MainError => _error.Main;

    public Inverter Plan(PlanOptions? options)
    {
        (UniformNodes Nodes, int Used, double Damping, double? Comb)? line = PlanLine();
        bool hasTail = _law.SectorAngle > 0 && (_survey.Tilt == 1 || double.IsFinite(_scene.WindowHigh - _scene.WindowLow));
        bool lineFirst = line is { } cheap
            && (!hasTail || (SampleCost * cheap.Used) + FrftSum.CheapestCost(cheap.Nodes, cheap.Used, _points) < (SampleCost * 600) + (TailCost * Math.Max(_points.Count, 16)));
        _ = (lineFirst && TryLine(line)) || (hasTail && TryTails()) || (!lineFirst && TryLine(line)) || TryPanels();

        Route route = _best ?? throw Surveyor.NotANumber();
        FrftSum? frft = route.Body is var (nodes, used)
            ? FrftSum.IfCheaper(nodes, used, _points, _shift + Math.Clamp(0, _scene.Lowest, _scene.Highest), _survey.Tolerance * _scene.Deviation / 1000, options ?? PlanOptions.Default)
            : null;
        return new Inverter(_survey, route, _points, frft);
    }

    private readonly Scene SceneAt(double damping)
    {
        Scene.Measure(_law, _survey, damping, _unit, out Scene scene);
        scene.Cover(_lowest, _highest, _nearest);
        return scene;
    }

    /// <summary>The equal steps that the law needs, with room for it to widen or to decay more slowly, unless they are too many.</summary>
    private (UniformNodes Nodes, int Used, double Damping, double? Comb)? PlanLine()
    {
        double? comb = _law.SectorAngle == 0 ? Decay.CombGap / _scene.Deviation : null;
        Scene scene = comb is null ? BestDamping() : _scene;
        double step = 2 * Math.PI / (1.35 * scene.PeriodFor(_survey.Tolerance / 16));
        if (!(step > 0))
            return null;
        double window = Decay.Window(_law, scene, _survey.Quantities, comb, _revivals.LastOrDefault(), MostNodes * step);
        if (comb is not null && double.IsFinite(window))
        {
            _survey = _survey with { Sharpness = window / Math.PI };
            step = 2 * Math.PI / (1.35 * SceneAt(scene.Damping).PeriodFor(_survey.Tolerance / 16));
        }
        double count = (comb is null ? 2 : 1.4) * window / step;
        return count <= MostNodes ? (new UniformNodes(step, Lanes.Pad((int)count + 1), Midpoints: true), (int)(comb is null ? count / 2 : count), scene.Damping, comb) : null;
    }

    /// <summary>Damping shortens the period by balancing the two tails, but magnifies rounding errors at one end of the points.</summary>
    private readonly Scene BestDamping()
    {
        Scene best = _scene;
        double middle = _survey.Tilt / 2.0, largest = Math.Max(_scene.LargestScale, 3e11 * _survey.Tolerance);
        double right = middle + Scene.Inside(_survey.RightPower, _law.Strip.Upper - _survey.Tilt), left = middle + Scene.Inside(_survey.LeftPower, -_law.Strip.Lower);
        foreach (double share in (double[])[0.02, 0.05, 0.1, 0.17, 0.27, 0.4])
        {
            foreach (Scene scene in (Scene[])[SceneAt(middle + (share * right)), SceneAt(middle - (share * left))])
                best = scene.LargestScale <= largest && Cost(scene) < 0.97 * Cost(best) ? scene : best;
        }
        return best;

        static double Cost(in Scene scene) => scene.PeriodFor(scene.Tolerance / 16) * Math.Pow(Math.Max(scene.LargestScale, 1), 0.1);
    }

    private bool TryLine((UniformNodes Nodes, int Used, double Damping, double? Comb)? line) =>
        line is var (nodes, used, damping, comb) && Try(new EqualWeightRoute(damping, nodes, used, comb), 0.8);

    /// <summary>A contour clear of R's poles: between the two for prices, and else just far enough aside.</summary>
    private readonly double DampingOffThePoles()
    {
        if (_survey.Tilt == 1 || !double.IsFinite(_scene.WindowHigh - _scene.WindowLow))
            return _survey.Tilt / 2.0;
        double size = 2.5 / _scene.Reach;
        return _scene.Highest > -_scene.Lowest ? Math.Min(size, _law.Strip.Upper / 3) : Math.Max(-size, _law.Strip.Lower / 3);
    }

    /// <summary>A steep ray needs the fewest nodes, but the law may grow along it. So flatter ones follow.</summary>
    private bool TryTails()
    {
        double damping = DampingOffThePoles(), digits = Math.Log(1 / _survey.Tolerance);

        // The body's error falls as the twelfth power of its step over the distance to a pole, or over the shortest wavelength.
        double step = Math.Min(0.15 / _scene.Reach, Math.Abs(damping) / 24) * Math.Exp(Math.Min(23 - digits, 6) / 12);

        // Far enough for a power law to be pure, and for the nearest point's factor to decay. A point at zero rests on the power alone,
        // and so do the quantiles next to a pole that holds much of the mass: for those it goes as far as doubles safely do.
        double[] scales = [1 / _scene.Deviation, _law.Strip.Upper, -_law.Strip.Lower];
        double asymptote = 1e19 * scales.Where(double.IsFinite).Max();
        bool goesFar = _nearest == 0 || (_survey.Tilt == 0 && _law.Exponents([asymptote])[0].Real > Math.Log(_survey.Tolerance));
        double end = Math.Min(goesFar ? double.PositiveInfinity : Math.Max(1e3 * asymptote, 1e4 / _nearest), 1e70 / _scene.Deviation);
        Scene scene = SceneAt(damping);
        end = Math.Min(end, 1e3 * Decay.Window(_law, scene, _survey.Quantities));
        for (double angle = _law.SectorAngle / 2; angle > 0.04; angle /= 2)
        {
            // Growth sets in suddenly as the parameters move, so a somewhat steeper ray must be free of it too.
            if (Decay.GrowsAlong(_law, scene, 1.25 * angle, NewtonCotesRoute.Steps * step, end))
                continue;
            foreach (double fineness in (double[])[1, 0.75, 0.5])
            {
                var ray = new RayShape(angle, 40 * step, fineness * Math.PI * angle / (digits + (_survey.Tilt == 0 ? 7 : 0)), asymptote, end);
                if (Try(new NewtonCotesRoute(damping, fineness * step, ray), 0.2))
                    return true;
            }
        }
        return false;
    }

    private bool TryPanels()
    {
        double damping = DampingOffThePoles();
        Scene scene = SceneAt(damping);
        double end = Math.Min(64 * Decay.Window(_law, scene, _survey.Quantities, least: _revivals.LastOrDefault()), 2e16 / scene.Deviation);
        List<double> doubling = damping == 0 ? [] : [0];
        for (double edge = Math.ScaleB(1, Math.ILogB(damping == 0 ? Decay.Onset(_law, scene) : Math.Abs(damping))); edge < 2 * end || doubling.Count < 2; edge *= 2)
            doubling.Add(edge);

        // A long panel's nodes could all miss a revival, so each gets a panel of its own.
        bool complete = _revivals.Count < MostPanels / 2 && double.IsFinite(_revivals.LastOrDefault());
        double[] edges = [.. doubling.Union(complete ? _revivals : []).Order()];
        for (int round = 0; ; round++)
        {
            var route = new PanelRoute(damping, edges, complete);
            var area = new AlignedArray(route.AreaSize, zeroed: false);
            route.Sample(_law, scene, _survey.Quantities, area.Pointer);
            double[] refined = route.Refined(scene, _survey.Quantities, area.Pointer);
            GC.KeepAlive(area);
            if (refined.Length == edges.Length || refined.Length > MostPanels || round == 50)
                return Try(route, 1);
            edges = refined;
        }
    }

    /// <summary>Keeps a route if it is the best so far, and says whether its error is within a share of the tolerance.</summary>
    private bool Try(Route route, double share)
    {
        using var inverter = new Inverter(_survey, route, _probes, null);
        var scratch = new AlignedArray(inverter.ScratchSize, zeroed: false);
        inverter.Measure(_law, _unit, out Scene scene);
        inverter.Sample(_law, ref scene, _survey.Quantities, 0, scratch.Pointer);

        (double Main, double All) error = default;
        bool isNumber = true;
        foreach (Quantity quantity in _survey.Quantities)
        {
            error.All = Math.Max(error.All, inverter.Evaluate(scene, quantity, 0, scratch.Pointer));
            if (quantity == _survey.Quantities[0])
                (error.Main, isNumber) = (error.All, !scratch.Span[.._probes.Count].Contains(double.NaN));
        }

        double enough = _survey.Tolerance;
        bool good = error.All <= share * enough;
        if (isNumber && (good || _best is null || (Math.Max(error.Main, enough), error.All).CompareTo((Math.Max(_error.Main, enough), _error.All)) < 0))
            (_best, _error) = (route, error);
        return good;
    }
}
