using Arena.Models;

namespace Arena.Hosting;

/// <summary>
/// The services that rest on other plugins: model formats and the linear solver. Each loads on first use.
/// </summary>
internal sealed class HostServices(IReadOnlyList<string> pluginFolders, IWarnings warnings) : IDisposable
{
    private readonly List<PluginContainer> containers = [];

    public IWarnings Warnings { get; } = new BorrowedWarnings(warnings);

    public PluginCatalog Catalog => field ??= new(pluginFolders);

    public IModelFiles ModelFiles => field ??= new ModelFiles(Warnings, FindFormat);

    public ILinearSolver LinearSolver => field ??= new DeferredSolver(LoadSolver);

    public void Dispose() => containers.ForEach(container => container.Dispose());

    private IModelFormat? FindFormat(string extension) =>
        Catalog.Find(PluginRole.ModelFormat, extension) is { } format ? Create<IModelFormat>(format) : null;

    private ILinearSolver LoadSolver() => Create<ILinearSolver>(Catalog.LinearSolver ?? throw new InputException(
        "Linear programming needs a solver plugin such as Arena.Solvers.OrTools. "
        + $"Looked in {string.Join(", ", Catalog.Folders)}."));

    private T Create<T>(PluginInfo info)
    {
        var container = new PluginContainer(new(new(info), []), typeof(T), this);
        containers.Add(container);
        return (T)container.Create(problem: null, random: null);
    }

    /// <summary>A container disposes what it hands out, and the receiver of warnings is not its to dispose.</summary>
    private sealed class BorrowedWarnings(IWarnings receiver) : IWarnings
    {
        public void Warn(string message) => receiver.Warn(message);
    }

    /// <summary>Keeps tens of megabytes of native code out of every process that solves no linear program.</summary>
    private sealed class DeferredSolver(Func<ILinearSolver> load) : ILinearSolver
    {
        private ILinearSolver? solver;

        public LinearResult Maximize(
            ReadOnlySpan<double> objective,
            SparseMatrix constraints,
            ReadOnlySpan<double> bounds,
            Span<double> solution)
        {
            solver ??= load();
            return solver.Maximize(objective, constraints, bounds, solution);
        }
    }
}
