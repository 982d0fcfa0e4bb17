namespace Arena.Hosting;

/// <summary>An interface that a plugin may implement.</summary>
/// <param name="Role">The role of the plugins that implement it.</param>
/// <param name="Interface">The interface.</param>
/// <param name="Problem">For an agent, the type of problem that its constructor may ask for.</param>
internal sealed record PluginContract(PluginRole Role, Type Interface, Type? Problem = null)
{
    public static IReadOnlyList<PluginContract> All { get; } =
    [
        new(PluginRole.Agent, typeof(ITabularAgent), typeof(TabularProblem)),
        new(PluginRole.Agent, typeof(IPositiveAgent), typeof(PositiveProblem)),
        new(PluginRole.Environment, typeof(ITabularEnvironment)),
        new(PluginRole.Environment, typeof(IPositiveEnvironment)),
        new(PluginRole.ModelFormat, typeof(IModelFormat)),
        new(PluginRole.LinearSolver, typeof(ILinearSolver)),
    ];

    public static PluginContract Of(Type contract) => All.First(known => known.Interface == contract);
}
