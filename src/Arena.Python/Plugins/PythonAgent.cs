using Arena.Hosting;

namespace Arena.Python;

/// <summary>
/// A Python learner over pipes. A tournament needs this only for a file that speaks the protocol itself, or for an
/// interpreter that cannot be a worker.
/// </summary>
[Agent("python", "A learner in a Python file. Name the file itself with --agent or use.")]
internal sealed class PythonAgent(
    Problem problem, PythonOptions options, RandomSource random, IRunCache cache, IWarnings warnings)
    : PipedAgent(problem, options, random, cache, warnings);
