namespace Arena.Hosting;

/// <summary>The options of a learner that declares its own, in another language.</summary>
internal interface IHasDefaults
{
    /// <summary>The default of each of those as text, so that results can state every option.</summary>
    IReadOnlyDictionary<string, string> Defaults { get; }
}
