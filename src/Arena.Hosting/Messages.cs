namespace Arena.Hosting;

/// <summary>Writes notes and warnings from any thread, each warning once.</summary>
internal sealed class Messages(TextWriter writer) : IWarnings, IProgress<string>
{
    private readonly HashSet<string> warned = [];

    public void Warn(string message)
    {
        lock (warned)
        {
            if (warned.Add(message))
            {
                writer.WriteLine($"warning: {message}");
            }
        }
    }

    public void Report(string value) => Note(value);

    public void NoteOnce(string message)
    {
        lock (warned)
        {
            if (warned.Add(message))
            {
                writer.WriteLine(message);
            }
        }
    }

    public void Note(string message)
    {
        lock (warned)
        {
            writer.WriteLine(message);
        }
    }
}
