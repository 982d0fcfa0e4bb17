namespace Arena.Engine;

/// <summary>One of the environments that a learner with a loop of its own has made.</summary>
/// <param name="number">Its place among them in the order of making, from 1.</param>
/// <param name="origin">The file and the line that made it.</param>
internal sealed class EnvironmentHandle(int number, string origin)
{
    public int Number => number;

    public string Origin => origin;

    /// <summary>The copy of the run that it holds from a reset to the end of that episode; else null.</summary>
    public ScoredRun? Run { get; set; }

    /// <summary>The regret of its scored episodes that have ended.</summary>
    public double Regret { get; set; }

    /// <summary>The steps that all environments together had taken after its latest one; 0 before its first.</summary>
    public long LastStep { get; set; }
}
