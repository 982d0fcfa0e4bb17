namespace Arena.Testing;

internal sealed class Warnings : List<string>, IWarnings
{
    public void Warn(string message) => Add(message);
}
