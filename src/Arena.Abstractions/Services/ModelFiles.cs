namespace Arena;

/// <summary>Reads a model in any format that the host or a plugin knows.</summary>
public interface IModelFiles
{
    /// <summary>Reads the file, or throws <see cref="InputException"/> naming the line and the cause.</summary>
    Model Read(string path, ModelRequest request);
}

/// <summary>Reads one more format. Mark the class with <see cref="ModelFormatAttribute"/>.</summary>
public interface IModelFormat
{
    /// <summary>Whether it reads a .gz file itself. If not, it is given an unpacked copy in another folder.</summary>
    bool ReadsPackedFiles => false;

    /// <inheritdoc cref="IModelFiles.Read"/>
    Model Read(string path, ModelRequest request);
}

/// <summary>What the user says about a model file besides its path.</summary>
public sealed record ModelRequest
{
    /// <summary>The states, labels or nodes that are goals. Empty means the format's default.</summary>
    public IReadOnlyList<string> Goals { get; init; } = [];

    /// <summary>
    /// The states, labels or nodes to start in, each with its weight. Empty means the format's default.
    /// </summary>
    public IReadOnlyList<(string Name, double Weight)> Starts { get; init; } = [];

    /// <summary>The reward files of a .tra file, or reward models of a .drn file, which add up to the cost.</summary>
    public IReadOnlyList<string> Rewards { get; init; } = [];

    /// <summary>The label file of a .tra file, if it is not the .lab file of the same name.</summary>
    public string? LabelFile { get; init; }

    /// <summary>The name of the property that gives the goal and the costs, in a file that has several.</summary>
    public string? Property { get; init; }

    /// <summary>Values for the constants that the file leaves open, each as NAME=VALUE.</summary>
    public IReadOnlyList<string> Constants { get; init; } = [];

    /// <summary>The file of a planning problem's domain, if it is not in the problem's file or beside it.</summary>
    public string? DomainFile { get; init; }

    /// <summary>The name of a planning problem, in a file that has several.</summary>
    public string? Problem { get; init; }

    /// <summary>
    /// Values for the format's own options, each as a tournament file would write it. A format declares them by taking
    /// an <see cref="IPluginOptions"/> class, which the host fills from these.
    /// </summary>
    public IReadOnlyDictionary<string, string> Options { get; init; } = new Dictionary<string, string>();

    /// <summary>Whether a positive system may lack A, B and x0, which are then 0.</summary>
    public bool AllowsMissingDynamics { get; init; }
}
