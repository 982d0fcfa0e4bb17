using System.Diagnostics;

namespace Arena.Cli.Terminal;

/// <summary>One line that is redrawn on a terminal; in a log, a new line every ten seconds and at the end.</summary>
internal sealed class ProgressLine : IProgress<(long Done, long Total)>
{
    private const int Width = 30;

    private readonly Stopwatch sinceLastLine = Stopwatch.StartNew();
    private bool ended;

    public void Report((long Done, long Total) value)
    {
        var (done, total) = value;
        if (
            ended
            || total == 0
            || (Console.IsErrorRedirected && done < total && sinceLastLine.Elapsed.TotalSeconds < 10)
        )
        {
            return;
        }

        ended = done >= total;
        sinceLastLine.Restart();
        var line = $"[{new string('#', (int)(Width * done / total)),-Width}] {done} of {total} runs";
        Console.Error.Write(
            Console.IsErrorRedirected ? $"{line}\n"
            : ended ? $"\r{line}\n"
            : $"\r{line}"
        );
    }
}
