namespace Arena.Hosting;

/// <summary>An agent that stands for a learner in another process.</summary>
internal interface IRemoteAgent
{
    /// <summary>The processor time that the other process took to start, if it was started for this run.</summary>
    double StartingSeconds { get; }

    /// <summary>The processor time that it has taken for this run since then.</summary>
    double PlayingSeconds { get; }

    ActionRule ActionRule { get; }

    /// <summary>Whether it has answered the last call of Act by asking for a new episode.</summary>
    bool AsksForReset { get; }

    /// <summary>Lines to show below an error; null if its author has never seen the protocol.</summary>
    string? LastMessages { get; }

    /// <summary>Is told that the last episode has ended, and that no question will follow.</summary>
    void EndRun();
}
