namespace Arena;

/// <summary>Shows a warning to the user, once however many runs raise it.</summary>
public interface IWarnings
{
    /// <summary>Says what is doubtful and what was done about it.</summary>
    void Warn(string message);
}

/// <summary>
/// Keeps what is costly to make, such as a model, between the runs that one process plays of one tournament entry.
/// What it keeps must not depend on a run's random numbers or change a later run's result. An agent whose runs vary
/// their problem gets a new cache for each run, and so does an environment whose instance varies.
/// </summary>
public interface IRunCache
{
    /// <summary>The entry's one value of this type, made on first use and disposed when the entry is done.</summary>
    T GetOrCreate<T>(Func<T> create)
        where T : class;
}

/// <summary>Tells an environment how long its runs are, for a problem that is made hard for that length.</summary>
public interface IRunLength
{
    /// <summary>The number of episodes in a run.</summary>
    int Episodes { get; }
}
