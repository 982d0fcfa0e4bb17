using System.Diagnostics;

namespace Arena.Hosting;

/// <summary>Passes on a report only every few seconds of steady work, so that short work says nothing.</summary>
internal sealed class OccasionalProgress(IProgress<string>? receiver) : IProgress<string>
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(2);

    private long? lastShown;

    public void Report(string value)
    {
        lastShown ??= Stopwatch.GetTimestamp();
        if (Stopwatch.GetElapsedTime(lastShown.Value) >= Interval)
        {
            lastShown = Stopwatch.GetTimestamp();
            receiver?.Report(value);
        }
    }
}
