using HpcFrft.Models;

namespace HpcFrft.Estimation.Surfaces;

/// <summary>Rough searches from many starts, on a few of the quotes, for the optima that deserve a closer look.</summary>
internal sealed class GlobalSearch<TModel>(ParameterSpace space, QuoteSurface surface)
    where TModel : IParametricModel<TModel>
{
    /// <summary>A rough search ends when less than this share of its sum is left to gain, or after so many steps.</summary>
    private const double RoughShare = 1e-5;
    private const int RoughSteps = 60;

    private const int StartsPerCoordinate = 3;

    /// <summary>A scattered start lies up to this far from one of the model's own, in each coordinate.</summary>
    private const double Scatter = 2;

    /// <summary>Sums of squares within this share of each other belong to one optimum.</summary>
    private const double SameShare = 1e-3;

    /// <summary>An optimum of few quotes may be the best of all of them if its sum is within this factor of the least.</summary>
    private const double Promising = 1.5;

    private const int MostFinalists = 3;

    /// <summary>The coordinates of the best few optima, the best first. There are none if no start can be priced.</summary>
    public List<double[]> Run(ref FitMonitor monitor)
    {
        var search = new LocalSearch<TModel>(space, SurfaceSketch.Thin(surface));
        List<(double Squares, double[] Coordinates)> optima = [];
        foreach (double[] start in Starts(SurfaceSketch.Summarise(search.Surface)))
        {
            if (!search.TryStart(start))
                continue;
            search.Run(RoughShare, Math.Min(RoughSteps, monitor.MaxIterations), ref monitor);
            optima.Add((search.Best.Squares, [.. search.Best.Coordinates]));
            if (monitor.IsCancelled)
                break;
        }

        List<double[]> finalists = [];
        double last = double.NegativeInfinity;
        foreach ((double squares, double[] coordinates) in optima.OrderBy(optimum => optimum.Squares))
        {
            if (squares > last * (1 + SameShare) && squares <= Promising * optima.Min(optimum => optimum.Squares))
            {
                finalists.Add(coordinates);
                last = squares;
            }
        }
        return [.. finalists.Take(MostFinalists)];
    }

    /// <summary>The model's own starts, and then points scattered around them.</summary>
    private IEnumerable<double[]> Starts(DataSummary data)
    {
        double[][] own = Array.ConvertAll(Parametric.Starts<TModel>(data), CoordinatesOf);
        foreach (double[] start in own)
            yield return start;
        var random = new Random(Seed: 1);
        for (int k = own.Length; k < StartsPerCoordinate * space.Count; k++)
            yield return [.. own[k % own.Length].Select(z => z + (Scatter * ((2 * random.NextDouble()) - 1)))];
    }

    private double[] CoordinatesOf(TModel model)
    {
        double[] values = new double[space.ParameterCount], coordinates = new double[space.Count];
        model.CopyParameters(values);
        space.Start(values, coordinates);
        return coordinates;
    }
}
