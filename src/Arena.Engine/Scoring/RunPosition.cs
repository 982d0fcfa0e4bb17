namespace Arena.Engine;

/// <summary>
/// Where a run is. Messages quote it, and the watchdog reads it from another thread to see progress.
/// </summary>
internal sealed class RunPosition
{
    /// <summary>False between runs.</summary>
    public bool IsRunning { get; private set; }

    /// <summary>Counted from 0; -1 while the plugins are constructed.</summary>
    public int Episode { get; set; }

    /// <summary>Counted from 1; 0 before the episode's first action.</summary>
    public int Step { get; set; }

    /// <summary>Whether the run is continuing, so that <see cref="Episode"/> counts its steps.</summary>
    public bool CountsSteps { get; set; }

    /// <summary>True while a model is built or solved, which may take far longer than any step.</summary>
    public bool IsSettingUp { get; set; }

    /// <summary>
    /// Rises with each run or job, so that equal episodes and steps of two runs do not look like a hang.
    /// </summary>
    public long Serial { get; private set; }

    /// <summary>The processor time of all the host's own work that has interrupted a run, in seconds.</summary>
    public double HostSeconds { get; private set; }

    public void BeginRun()
    {
        IsSettingUp = true;
        Episode = -1;
        Step = 0;
        CountsSteps = false;
        IsRunning = true;
        Serial++;
    }

    public void EndRun() => IsRunning = false;

    /// <summary>Counts the time until the result is disposed as the host's own work, and not as a step's.</summary>
    public SetUpScope SetUp()
    {
        var scope = new SetUpScope(this, IsSettingUp);
        IsSettingUp = true;
        return scope;
    }

    public override string ToString() =>
        Episode < 0 ? "before the first episode"
        : CountsSteps ? $"step {Episode + 1}"
        : Step == 0 ? $"at the start of episode {Episode}"
        : $"episode {Episode}, step {Step}";

    public readonly struct SetUpScope(RunPosition position, bool wasSettingUp) : IDisposable
    {
        private readonly ProcessorTime start = wasSettingUp ? default : ProcessorTime.Now;

        public void Dispose()
        {
            position.HostSeconds += wasSettingUp ? 0 : ProcessorTime.Now.Since(start).Working;
            position.IsSettingUp = wasSettingUp;
        }
    }
}
