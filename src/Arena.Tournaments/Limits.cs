namespace Arena.Tournaments;

/// <summary>What a plugin may use before its run fails. Limits change no number of a run that finishes.</summary>
/// <param name="StepTimeout">Seconds for one step, or for constructing an agent.</param>
/// <param name="RunTimeout">Seconds for one run; 0 for no limit.</param>
/// <param name="Memory">Megabytes for one worker process.</param>
/// <param name="GiveUpAfter">Failed runs in a row after which a pairing is aborted.</param>
internal sealed record Limits(double StepTimeout, double RunTimeout, int Memory, int GiveUpAfter)
{
    /// <summary>
    /// Building or solving a model may take this many step timeouts, and at least <see cref="MinSetupSeconds"/>.
    /// </summary>
    public const int SetupFactor = 20;

    public const int MinSetupSeconds = 60;

    /// <summary>The runtime and the host's own code need about half of this.</summary>
    public const int MinMemory = 128;

    public static Limits Default { get; } = new(StepTimeout: 30, RunTimeout: 0, Memory: 4096, GiveUpAfter: 5);
}
