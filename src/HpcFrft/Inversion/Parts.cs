namespace HpcFrft.Inversion;

/// <summary>The parts of a plan, disposed of together.</summary>
internal sealed class Parts<T>(T[] items) : IDisposable
    where T : IDisposable
{
    public T[] Items => items;

    public void Dispose() => Array.ForEach(items, item => item.Dispose());
}
