namespace Arena.Engine;

/// <summary>How the optimal policy fares within the step limit, from a trial of some episodes.</summary>
/// <param name="Episodes">The episodes of the trial.</param>
/// <param name="Steps">Their steps.</param>
/// <param name="Truncated">How many were cut off.</param>
/// <param name="Premature">How many the environment ended before most of their optimal cost was paid.</param>
/// <param name="Cost">What they cost together.</param>
internal sealed record ArrivalTrial(int Episodes, long Steps, int Truncated, int Premature, double Cost);
