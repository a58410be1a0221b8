namespace HpcFrft.Inversion.Rules;

/// <summary>The terms of several sums of docs/inversion.md (8) over the same nodes, one row after another.</summary>
/// <param name="re">The real parts.</param>
/// <param name="im">The imaginary parts.</param>
/// <param name="count">The rows.</param>
/// <param name="length">The terms in a row.</param>
internal readonly unsafe struct TermRows(double* re, double* im, int count, int length)
{
    public readonly double* Re = re, Im = im;
    public readonly int Count = count, Length = length;

    public TermRows(in Terms terms)
        : this(terms.Re, terms.Im, 1, terms.Count)
    {
    }

    /// <summary>One row, with the rounding of some other terms.</summary>
    public Terms Row(int row, in Terms noisy) => noisy with { Re = Re + (row * Length), Im = Im + (row * Length) };
}
