namespace Arena.Hosting;

/// <summary>
/// The options of an agent or environment whose code is in another language, and whose process plays one run after
/// another. A run could then leave something to the next, so the host checks it by replaying one in a fresh process.
/// </summary>
internal interface IReusesProcess
{
    /// <summary>False where none of that code runs during a run.</summary>
    bool ReusesProcess { get; }
}
