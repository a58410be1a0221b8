using HpcFrft.Backends;
using HpcFrft.Inversion.Contours;

namespace HpcFrft.Pricing.Induction;

/// <summary>
/// Carries a <see cref="UnitPut"/>'s value from the maturity to today, on one series. Each date is one convolution.
/// </summary>
internal unsafe struct BackwardInduction
{
    private readonly UnitPut _put;
    private readonly Domain _domain;
    private readonly IntervalCut _cut;
    private readonly double* _multiplierRe;
    private readonly double* _multiplierIm;
    private FourierSeries _series;

    /// <summary>The width of the interval that the cut is set for, if it is set.</summary>
    private double _cutWidth = double.NaN;

    /// <summary>Sets the series to the value at the last date but one, before any cut.</summary>
    public BackwardInduction(in StepLaw step, in UnitPut put, in Domain domain, in Grid grid, double* scratch)
    {
        _put = put;
        _domain = domain;
        _series = new FourierSeries(scratch, grid.Terms, domain.Period, domain.Damping);
        _multiplierRe = scratch + (2 * grid.Terms);
        _multiplierIm = _multiplierRe + grid.Terms;
        _cut = new IntervalCut(grid.Convolver, _multiplierIm + grid.Terms);

        step.WriteMultipliers(_series, _multiplierRe, _multiplierIm);
        if (grid.IsFiltered)
            SpectralFilter.Apply(_multiplierRe, _multiplierIm, grid.Terms);
        _series.Clear(domain.Range.Middle);
        _series.AddPayoff(new Interval(domain.Range.Left, Math.Min(domain.Range.Right, put.Strike)), put.Strike);
        StepBack();
    }

    public static int ScratchSize(Convolver convolver) =>
        (4 * ConvolverLadder.TermsOf(convolver)) + IntervalCut.ScratchSize(convolver);

    /// <summary>Today's value of an option that dies outside the domain's range.</summary>
    public readonly LocalValue KnockOut()
    {
        _cut.Choose(_domain.Range.Width / _domain.Period, keepsInside: true);
        for (int date = _put.Dates - 1; date > 0; date--)
        {
            _cut.Apply(_series);
            StepBack();
        }
        return _series.At(0);
    }

    /// <summary>Today's value of an option that is exercised wherever the search finds that optimal.</summary>
    /// <param name="search">The search, before its first date.</param>
    /// <param name="boundaries">Receives each date's region, unless it is empty.</param>
    public LocalValue Exercise(ref ExerciseSearch search, ref BoundaryWriter boundaries)
    {
        for (int date = _put.Dates - 1; date > 0; date--)
        {
            bool hasRegion = search.TryNext(_series);
            boundaries.Write(date, hasRegion, search.Region);
            if (hasRegion)
                ReplaceByPayoff(_put.HasTwoBoundaries ? search.Region : RegionBelow(search.Region.Right));
            StepBack();
        }
        return _series.At(0);
    }

    private readonly void StepBack() => _series.Multiply(_multiplierRe, _multiplierIm);

    /// <summary>
    /// An interval that ends at a boundary and covers the range below it. While its other end stays within the domain's
    /// margin it keeps its width, so that the cut's spectrum stays too.
    /// </summary>
    private readonly Interval RegionBelow(double boundary)
    {
        double overhang = _domain.Range.Left - (boundary - _cutWidth);
        bool keepsWidth = overhang >= 0 && overhang <= _domain.Margin;
        return new Interval(keepsWidth ? boundary - _cutWidth : _domain.Range.Left - (_domain.Margin / 16), boundary);
    }

    private void ReplaceByPayoff(Interval region)
    {
        if (region.Left != region.Right - _cutWidth)
        {
            _cutWidth = region.Width;
            _cut.Choose(_cutWidth / _domain.Period, keepsInside: false);
        }
        _series.MoveCentre(region.Middle);
        _cut.Apply(_series);
        _series.AddPayoff(region, _put.Strike);
    }
}

/// <summary>The size of a series, the convolver that cuts it, and whether its terms are filtered.</summary>
internal readonly record struct Grid(Convolver Convolver, int Terms, bool IsFiltered);
