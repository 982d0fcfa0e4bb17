namespace Arena.Hosting;

/// <summary>The options of a learner that plays over pipes.</summary>
internal interface IProgram : IPluginOptions, IHasDefaults
{
    /// <summary>The learner's own options.</summary>
    IReadOnlyDictionary<string, string> Own { get; }

    /// <summary>Starts a process that plays runs.</summary>
    ChildProcess Start();
}
