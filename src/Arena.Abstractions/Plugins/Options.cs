namespace Arena;

/// <summary>
/// A plugin's options: a class with a parameterless constructor, whose <see cref="OptionAttribute"/> properties hold
/// their defaults. The host fills it from <c>with:</c> and hands it to the plugin's constructor.
/// </summary>
public interface IPluginOptions
{
    /// <summary>Files that decide the results but that no option names. Their content keys the stored runs.</summary>
    IEnumerable<FileInfo> OtherFiles => [];

    /// <summary>
    /// The version of each outside program or package that decides the results, by name. They key the stored runs, and
    /// the report lists them.
    /// </summary>
    IReadOnlyDictionary<string, string> Versions => new Dictionary<string, string>();

    /// <summary>
    /// What <c>arena tune</c> searches beside the options with a <see cref="TuneAttribute"/>, by key and in the words
    /// of its flag <c>--range</c>: <c>mean,max</c> for a choice, or <c>1:8</c> or <c>0.01:1:log</c> for a range.
    /// </summary>
    IReadOnlyDictionary<string, string> TuningRanges => new Dictionary<string, string>();

    /// <summary>
    /// For keys that go to the dictionary of all other keys: bool, long, double or string, where that is known. It
    /// tells <c>arena tune</c> which values to try.
    /// </summary>
    IReadOnlyDictionary<string, Type> OtherKeyTypes => new Dictionary<string, Type>();

    /// <summary>
    /// Whether an agent reads a problem's features. Where a run varies the order of the actions, it then has one order
    /// for all states, so that an action means the same in each.
    /// </summary>
    bool UsesFeatures => false;

    /// <summary>
    /// Whether an agent's options name states, actions or inputs by their numbers. It then does not play where a run
    /// varies their order.
    /// </summary>
    bool NeedsFixedOrder => false;

    /// <summary>Faults that ranges cannot express, each with the option's key. Called before any run starts.</summary>
    IEnumerable<(string Key, string Message)> Validate() => [];

    /// <summary>
    /// Options that the others leave without effect, each with the reason. The user is warned of those that were given.
    /// </summary>
    IEnumerable<(string Key, string Reason)> Unused() => [];
}

/// <summary>
/// Marks a settable property as an option, keyed by its name in camel case. Its type is bool, int, long, double,
/// string, an enum or <see cref="FileInfo"/> (relative to the tournament file), nullable or in an
/// <see cref="IReadOnlyList{T}"/>. An <c>IReadOnlyDictionary&lt;string, string&gt;</c> takes all other keys.
/// </summary>
[AttributeUsage(AttributeTargets.Property)]
public sealed class OptionAttribute(string description) : Attribute
{
    /// <inheritdoc cref="AgentAttribute.Description"/>
    public string Description { get; } = description;

    /// <summary>The least value allowed.</summary>
    public double Min { get; init; } = double.NegativeInfinity;

    /// <summary>The greatest value allowed.</summary>
    public double Max { get; init; } = double.PositiveInfinity;

    /// <summary>
    /// For the dictionary of other keys: the key of an option that names a model file. The dictionary then takes only
    /// the options of that file's format, for <see cref="ModelRequest.Options"/>.
    /// </summary>
    public string? ForFormatOf { get; init; }
}

/// <summary>The range in which <c>arena tune</c> searches a numeric option.</summary>
[AttributeUsage(AttributeTargets.Property)]
public sealed class TuneAttribute(double low, double high) : Attribute
{
    /// <summary>The lower end.</summary>
    public double Low { get; } = low;

    /// <summary>The upper end.</summary>
    public double High { get; } = high;

    /// <summary>Whether to search on a logarithmic scale, which needs a positive lower end.</summary>
    public bool Logarithmic { get; init; }
}
