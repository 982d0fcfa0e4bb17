namespace Arena.Hosting;

internal sealed class RunCache : IRunCache, IDisposable
{
    private readonly Dictionary<Type, object> values = [];

    public T GetOrCreate<T>(Func<T> create)
        where T : class
    {
        if (!values.TryGetValue(typeof(T), out var value))
        {
            value = create();
            values[typeof(T)] = value;
        }

        return (T)value;
    }

    public void Dispose()
    {
        foreach (var value in values.Values.OfType<IDisposable>())
        {
            value.Dispose();
        }
    }
}
