namespace Arena.Plugins.Tests;

internal sealed class FakeRunCache : IRunCache
{
    private readonly Dictionary<Type, object> values = [];

    public T GetOrCreate<T>(Func<T> create)
        where T : class
    {
        if (!values.ContainsKey(typeof(T)))
        {
            values[typeof(T)] = create();
        }

        return (T)values[typeof(T)];
    }
}
