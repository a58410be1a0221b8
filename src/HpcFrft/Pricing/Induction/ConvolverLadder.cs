using HpcFrft.Backends;
using HpcFrft.Simd;

namespace HpcFrft.Pricing.Induction;

/// <summary>
/// A plan's convolvers, in rising length, from which each call takes the shortest that its model needs.
/// </summary>
internal sealed class ConvolverLadder : IDisposable
{
    private readonly List<Convolver> _convolvers = [];

    /// <summary>Plans a convolver for each number of terms.</summary>
    public ConvolverLadder(IEnumerable<int> terms, PlanOptions options)
    {
        try
        {
            IEnumerable<int> lengths = terms.Select(count => options.Backend.ConvolutionLength(2 * Lanes.Pad(count)));
            foreach (int length in lengths.Distinct().Order())
                _convolvers.Add(options.CreateConvolver(length));
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public Convolver Longest => _convolvers[^1];

    public int MostTerms => TermsOf(Longest);

    /// <summary>The terms that a convolver has room for.</summary>
    public static int TermsOf(Convolver convolver) => (convolver.Length / 2) & -Lanes.Most;

    /// <summary>The shortest convolver with room for so many terms, or else the longest.</summary>
    public Convolver For(double terms)
    {
        foreach (Convolver convolver in _convolvers)
        {
            if (TermsOf(convolver) >= terms)
                return convolver;
        }
        return Longest;
    }

    public void Dispose() => _convolvers.ForEach(convolver => convolver.Dispose());
}
