namespace HpcFrft.Estimation.MaximumLikelihood;

/// <summary>
/// The quadratic model of the log-likelihood around a point, and its best step within a radius and the box.
/// </summary>
internal sealed class TrustRegion
{
    /// <summary>Added to every curvature, so that rounding does not send the search along a flat direction.</summary>
    private const double Ridge = 1e-5;

    /// <summary>A flat direction may have a small negative curvature. One below this belongs to a saddle.</summary>
    private const double SaddleCurvature = -0.1;

    /// <summary>The halvings that find the damping at which a step has the radius's length.</summary>
    private const int Bisections = 40;

    private readonly double[] _point;
    private readonly Derivatives _derivatives;
    private readonly Coordinates _coordinates;
    private readonly SymmetricEigen _eigen;

    /// <summary>
    /// Holds each coordinate that lies on a face of the box, if its slope or Newton's step points out.
    /// </summary>
    public TrustRegion(double[] point, Derivatives derivatives, Coordinates coordinates)
    {
        (_point, _derivatives, _coordinates) = (point, derivatives, coordinates);
        int[] free = Array.FindAll(coordinates.Free, p => !PointsOut(p, derivatives.Gradient[p]));
        _eigen = new SymmetricEigen(derivatives.Information, free);
        double[] step = DampedStep(0);
        if (Array.Exists(free, p => PointsOut(p, step[p])))
            _eigen = new SymmetricEigen(derivatives.Information, Array.FindAll(free, p => !PointsOut(p, step[p])));
    }

    /// <summary>Whether the log-likelihood curves upwards in some direction, so that the point is no maximum.</summary>
    public bool IsSaddle => Array.Exists(_eigen.Values, curvature => curvature < SaddleCurvature);

    /// <summary>The step to take, before it is cut off at the box.</summary>
    public double[] Step(double radius)
    {
        double[] step = DampedStep(0);
        if (Length(step) <= radius)
            return step;
        double low = Ridge / 100;
        double high = Length(_derivatives.Gradient) / radius;
        for (int i = 0; i < Bisections && high > 1.05 * low; i++)
        {
            double damping = Math.Sqrt(low * high);
            (low, high) = Length(DampedStep(damping)) > radius ? (damping, high) : (low, damping);
        }
        return DampedStep(high);
    }

    /// <summary>The point of the box that is nearest to the end of a step.</summary>
    public double[] End(double[] step) => _coordinates.Clamp(step.Select((move, p) => _point[p] + move));

    /// <summary>The rise in the log-likelihood that the model predicts for a step.</summary>
    public double Gain(double[] step)
    {
        double gain = 0;
        for (int p = 0; p < step.Length; p++)
        {
            gain += step[p] * _derivatives.Gradient[p];
            for (int q = 0; q < step.Length; q++)
                gain -= step[p] * _derivatives.Information[p, q] * step[q] / 2;
        }
        return gain;
    }

    public static double Length(double[] vector) => Math.Sqrt(VectorSums.Dot(vector, vector));

    private bool PointsOut(int p, double direction) =>
        direction < 0 ? _point[p] <= _coordinates.Lower[p] : direction > 0 && _point[p] >= _coordinates.Upper[p];

    /// <summary>Newton's step with the sizes of the curvatures, which also leads uphill away from a saddle.</summary>
    private double[] DampedStep(double damping)
    {
        double[] step = new double[_point.Length];
        for (int k = 0; k < _eigen.Values.Length; k++)
        {
            double slope = VectorSums.Dot(_eigen.Vectors[k], _derivatives.Gradient);
            VectorSums.AddMultiple(slope / (Math.Abs(_eigen.Values[k]) + Ridge + damping), _eigen.Vectors[k], step);
        }
        return step;
    }
}
