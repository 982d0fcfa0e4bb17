using Arena.Models;

namespace Arena.Hosting;

/// <summary>
/// The services that rest on other plugins: model formats and the linear solver. Each loads on first use.
/// </summary>
internal sealed class HostServices(IReadOnlyList<string> pluginFolders, IWarnings warnings) : IDisposable
{
    private readonly List<PluginContainer> containers = [];
    private (ILinearSolver Instance, string Hash)? solver;

    public IWarnings Warnings { get; } = new BorrowedWarnings(warnings);

    /// <summary>Shows long work, if the receiver of warnings can.</summary>
    public IProgress<string> Progress { get; } = new OccasionalProgress(warnings as IProgress<string>);

    public PluginCatalog Catalog => field ??= new(pluginFolders);

    public IModelFiles ModelFiles => field ??= new ModelFiles(Warnings, FindFormat);

    /// <summary>A solver that is loaded at its first call, and then enters its hash among a plugin's inputs.</summary>
    public ILinearSolver LinearSolverFor(IDictionary<string, string> inputs) => new DeferredSolver(() =>
    {
        solver ??= LoadSolver();
        inputs[CurrentInputs.LinearSolver] = solver.Value.Hash;
        return solver.Value.Instance;
    });

    public void Dispose() => containers.ForEach(container => container.Dispose());

    private ConfiguredFormat? FindFormat(string extension) =>
        Catalog.Find(PluginRole.ModelFormat, extension) is { } format ? new(new(format), Create<IModelFormat>) : null;

    private (ILinearSolver Instance, string Hash) LoadSolver()
    {
        var info = Catalog.LinearSolver ?? throw new InputException(
            "Linear programming needs a solver plugin such as Arena.Solvers.OrTools. "
            + $"Looked in {string.Join(", ", Catalog.Folders)}.");
        var configured = new ConfiguredPlugin(new(info), []);
        return (Create<ILinearSolver>(configured), CurrentInputs.HashOf(configured));
    }

    private T Create<T>(ConfiguredPlugin configured)
    {
        var container = new PluginContainer(configured, typeof(T), this);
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
