using Arena.Hosting;

namespace Arena.Tournaments.Workers;

/// <summary>Keeps what plugins print in one file, away from the results on standard output.</summary>
internal sealed class PluginLog(string path, Messages messages)
{
    private const int MaxCharacters = 1_000_000;

    private readonly Dictionary<string, int> written = [];
    private string? last;

    public void Write(string entry, string text)
    {
        lock (written)
        {
            var before = written.GetValueOrDefault(entry);
            if (before >= MaxCharacters)
            {
                return;
            }

            written[entry] = before + text.Length;
            try
            {
                Directory.CreateDirectory(Path.GetDirectoryName(path)!);
                using var file = new StreamWriter(path, append: last is not null);
                file.Write(entry == last ? text : $"\n--- {entry}\n{text}");
                file.Write(written[entry] >= MaxCharacters ? $"\n--- {entry} printed more, which is not kept\n" : "");
                last = entry;
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                messages.Warn($"What plugins print cannot be kept: {error.Message}");
                return;
            }

            if (before == 0)
            {
                messages.Note($"What {entry} prints goes to {path}.");
            }
        }
    }
}
