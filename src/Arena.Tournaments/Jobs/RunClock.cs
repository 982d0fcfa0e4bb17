using System.Diagnostics;
using Arena.Engine;

namespace Arena.Tournaments.Jobs;

/// <summary>A run's times, in seconds.</summary>
/// <param name="Wall">From its start to its end.</param>
/// <param name="Playing">Processor time of the agent, the environment and the scoring of steps.</param>
/// <param name="Starting">Processor time for loading the agent and for compiling.</param>
internal readonly record struct RunTimes(double Wall, double Playing, double Starting)
{
    /// <summary>These times, less what another language has spent on compiling and on answering questions.</summary>
    public RunTimes Without(double compiling, double stating) =>
        new(Wall, Math.Max(0, Playing - compiling - stating), Starting + compiling);

    /// <summary>These times, with those of a process of the agent's own.</summary>
    public RunTimes Adding(double playing, double starting) => new(Wall, Playing + playing, Starting + starting);
}

/// <summary>
/// Times one run, from when its agent begins to load. The host's own work within the run, such as solving a model or
/// evaluating a stated policy, is no part of its processor time.
/// </summary>
internal sealed class RunClock(RunPosition position)
{
    private readonly ProcessorTime atLoading = ProcessorTime.Now;
    private (long Timestamp, ProcessorTime Processor, double HostSeconds)? atStart;

    /// <summary>Says that the agent is loaded. Only the first call counts.</summary>
    public void Start() => atStart ??= (Stopwatch.GetTimestamp(), ProcessorTime.Now, position.HostSeconds);

    public RunTimes Read()
    {
        var (timestamp, processor, hostSeconds) = atStart!.Value;
        var loading = processor.Since(atLoading);
        var playing = ProcessorTime.Now.Since(processor);
        return new(
            Stopwatch.GetElapsedTime(timestamp).TotalSeconds,
            Math.Max(0, playing.Working - (position.HostSeconds - hostSeconds)),
            loading.Working + loading.Compiling + playing.Compiling);
    }
}
