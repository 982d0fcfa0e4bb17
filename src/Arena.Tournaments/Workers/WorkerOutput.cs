using System.Diagnostics;

namespace Arena.Tournaments.Workers;

/// <summary>Drains what a worker prints, and keeps enough of it to say why the worker died.</summary>
internal sealed class WorkerOutput
{
    /// <summary>
    /// A worker writes this to both its streams when it turns to another entry. The streams are read later than its
    /// replies, so only a mark within them can tell whose lines are whose.
    /// </summary>
    public const char NextEntry = '\u0010';

    private const int Kept = 2000;

    private static readonly string[] LastWords =
    [
        "Stack overflow",
        "Unhandled exception",
        "Fatal error",
        "Process terminated",
        "Out of memory",
    ];

    private readonly Thread[] readers;
    private readonly Lock gate = new();

    /// <summary>The entries that the worker has been given, in turn. The first stands for its start.</summary>
    private readonly List<string> entries = ["a worker"];
    private string recent = "";
    private bool dying;

    /// <param name="process">The worker.</param>
    /// <param name="printed">Receives the name of an entry, and what was printed while it played.</param>
    public WorkerOutput(Process process, Action<string, string> printed)
    {
        void PrintedError(string entry, string text)
        {
            Keep(text);
            printed(entry, text);
        }

        readers = [Read(process.StandardOutput, printed), Read(process.StandardError, PrintedError)];
    }

    public void BeginJob(string entry)
    {
        lock (gate)
        {
            if (entries.Count == 1 || entries[^1] != entry)
            {
                entries.Add(entry);
            }

            recent = "";
            dying = false;
        }
    }

    /// <summary>Waits for the last output, but not for a child process that may still hold the streams.</summary>
    public void Drain() => Array.ForEach(readers, reader => reader.Join(500));

    public string CauseOfExit(int code)
    {
        lock (gate)
        {
            var lines = recent.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
            if (dying)
            {
                var frames = lines
                    .Skip(1)
                    .Where(line => line.StartsWith("at ", StringComparison.Ordinal))
                    .Distinct()
                    .Take(3);
                return $"the worker process crashed: {lines[0]}{string.Concat(frames.Select(frame => $"\n  {frame}"))}";
            }

            var ending = code switch
            {
                // Windows reports a fault by a status, such as C0000005 for a bad address.
                _ when (uint)code >> 28 == 0xC => $"crashed in native code (status {code:X})",

                // Elsewhere the code is 128 plus a signal's number. Some bad addresses raise SIGBUS, 10, on macOS.
                138 when OperatingSystem.IsMacOS() => $"crashed in native code (exit code {code})",
                137 => "was killed, perhaps by the system for want of memory",
                134 or 139 => $"crashed in native code (exit code {code})",
                _ => $"exited with code {code}",
            };
            return $"the worker process {ending}{string.Concat(lines.TakeLast(3).Select(line => $"\n  {line}"))}";
        }
    }

    private Thread Read(StreamReader stream, Action<string, string> received)
    {
        var thread = new Thread(() => ReadToEnd(stream, received)) { IsBackground = true };
        thread.Start();
        return thread;
    }

    private void ReadToEnd(StreamReader stream, Action<string, string> received)
    {
        using var open = stream;
        var buffer = new char[4096];
        var turn = 0;
        while (stream.Read(buffer) is > 0 and var count)
        {
            foreach (var (index, text) in new string(buffer, 0, count).Split(NextEntry).Index())
            {
                string entry;
                lock (gate)
                {
                    // A plugin may print the mark too, which must not lead past the present entry.
                    turn = Math.Min(index > 0 ? turn + 1 : turn, entries.Count - 1);
                    entry = entries[turn];
                }

                if (text.Length > 0)
                {
                    received(entry, text);
                }
            }
        }
    }

    /// <summary>Keeps the end of the output or, once the runtime reports a crash, the start of that report.</summary>
    private void Keep(string text)
    {
        lock (gate)
        {
            recent += text;
            if (!dying && LastWords.Max(words => recent.IndexOf(words, StringComparison.Ordinal)) is >= 0 and var start)
            {
                recent = recent[start..];
                dying = true;
            }

            recent =
                recent.Length <= Kept ? recent
                : dying ? recent[..Kept]
                : recent[^Kept..];
        }
    }
}
