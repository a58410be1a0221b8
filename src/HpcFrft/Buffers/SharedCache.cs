namespace HpcFrft.Buffers;

/// <summary>
/// Values that plans share by key. One that is in use anywhere is found again; of the others, the most recently
/// asked for stay up to a total size. It takes a lock, so it is for planning only.
/// </summary>
internal sealed class SharedCache<T>(long capacity, Func<T, long> sizeOf)
    where T : class
{
    private readonly Lock _lock = new();
    private readonly Dictionary<int, WeakReference<T>> _known = [];
    private readonly List<T> _kept = [];

    public T GetOrAdd(int key, Func<int, T> create)
    {
        // Built outside the lock, so that a large value does not hold up the planning of small ones.
        T value = Find(key) ?? create(key);
        lock (_lock)
        {
            if (Find(key) is { } earlier)
                value = earlier;
            else
                _known[key] = new WeakReference<T>(value);
            Keep(value);
            return value;
        }
    }

    private T? Find(int key)
    {
        lock (_lock)
            return _known.TryGetValue(key, out WeakReference<T>? reference) && reference.TryGetTarget(out T? value) ? value : null;
    }

    private void Keep(T value)
    {
        if (sizeOf(value) > capacity || (_kept.Count > 0 && _kept[^1] == value))
            return;
        _kept.Remove(value);
        _kept.Add(value);
        for (long total = _kept.Sum(sizeOf); total > capacity; _kept.RemoveAt(0))
            total -= sizeOf(_kept[0]);
    }
}
