namespace Arena.Python;

/// <summary>A child that serves one run after another. After it is disposed, the next use starts another.</summary>
internal sealed class KeptInterpreter(Func<Interpreter> start) : IDisposable
{
    private Interpreter? child;

    public Interpreter Running => child ??= start();

    public void Dispose()
    {
        child?.Dispose();
        child = null;
    }
}
