namespace Arena;

/// <summary>
/// Names an <see cref="IAgent"/>. An agent that plays both kinds is one class with a constructor for each kind of
/// problem, or two classes in one assembly that share the name and the options class.
/// </summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class AgentAttribute(string name, string description) : Attribute
{
    /// <summary>What a tournament file writes after <c>use:</c>.</summary>
    public string Name { get; } = name;

    /// <summary>One line for <c>arena list</c>.</summary>
    public string Description { get; } = description;
}

/// <summary>Names an <see cref="IEnvironment"/>.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class EnvironmentAttribute(string name, string description) : Attribute
{
    /// <inheritdoc cref="AgentAttribute.Name"/>
    public string Name { get; } = name;

    /// <inheritdoc cref="AgentAttribute.Description"/>
    public string Description { get; } = description;
}

/// <summary>Marks an <see cref="IModelFormat"/> as the reader of files with an extension.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class ModelFormatAttribute(string extension, string description) : Attribute
{
    /// <summary>The extension with its dot, such as ".maze".</summary>
    public string Extension { get; } = extension;

    /// <inheritdoc cref="AgentAttribute.Description"/>
    public string Description { get; } = description;
}

/// <summary>Names an <see cref="ILinearSolver"/>.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class LinearSolverAttribute(string name, string description) : Attribute
{
    /// <summary>The name in <c>arena list</c>.</summary>
    public string Name { get; } = name;

    /// <inheritdoc cref="AgentAttribute.Description"/>
    public string Description { get; } = description;
}
