namespace Arena.Engine;

/// <summary>What has ended an episode short of the goal.</summary>
internal enum CutBy
{
    /// <summary>It asked for another episode, or left this one.</summary>
    Learner,

    StepLimit,

    /// <summary>It said that the episode is truncated, and so cannot be stepped further.</summary>
    Environment,
}
