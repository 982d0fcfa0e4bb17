using System.Diagnostics;

namespace Arena.Hosting;

/// <summary>
/// The options of an agent whose code needs another runtime. That runtime loads .NET, and becomes the agent's worker.
/// </summary>
internal interface IWorkerLauncher
{
    /// <summary>False where the options ask for the agent to be played as an ordinary plugin.</summary>
    bool HasOwnWorker { get; }

    /// <summary>The command that starts a worker.</summary>
    /// <param name="pipeName">Where the host listens.</param>
    /// <param name="dotnetFolder">The installation of .NET to load.</param>
    /// <param name="assemblyArguments">The arguments of <c>dotnet exec</c> for the worker's assembly.</param>
    ProcessStartInfo Launch(string pipeName, string dotnetFolder, IEnumerable<string> assemblyArguments);

    /// <summary>The warning for an agent that plays as an ordinary plugin, as its worker could not start.</summary>
    string FallbackWarning(string agent);

    /// <summary>The present hash of an input that one of the agent's runs has named.</summary>
    string HashOfInput(string name);

    /// <summary>The full path of such an input, where it is a file.</summary>
    string PathOfInput(string name);
}
