using System.CommandLine;
using LgReliability.Files;

namespace LgReliability.Cli;

/// <summary>Parses the command line, runs the command, and turns whatever goes wrong into a message and an exit code.</summary>
internal static class App
{
    public const int OtherFailure = 1;
    private const int BadUsage = 2;
    private const int BrokenPipe = 32;

    public static int Run(string[] args, Terminal terminal)
    {
        var root = new RootCommand("Fits lifetime distributions to failure records.");
        foreach (var command in Commands(terminal))
        {
            // Declaring the flags of them all would be a twentieth of a short run.
            root.Add(command);
            if (args is [var name, ..] && name == command.Name)
                break;
        }

        try
        {
            // A name that starts with @ is a name, not a file of further arguments.
            var parsed = root.Parse(args.Length == 0 ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
            if (parsed.Errors.Count > 0)
                throw new UserException(
                    $"{string.Join('\n', parsed.Errors.Select(error => error.Message))}\nSee lgrel {(parsed.CommandResult.Command == root ? "" : $"{parsed.CommandResult.Command.Name} ")}--help."
                );
            if (parsed.Action == parsed.CommandResult.Command.Action && parsed.CommandResult.Command is LgrelCommand command)
                return command.Execute(parsed);
            terminal.WriteResults(null, stream => WriteHelp(parsed, stream));
            return 0;
        }
        catch (IOException closed) when (closed.HResult == BrokenPipe)
        {
            return 0;
        }
        catch (Exception failure)
        {
            var (code, message) = Explain(failure);
            terminal.Note($"lgrel: {message}");
            return code;
        }
        finally
        {
            terminal.ClearProgress();
        }
    }

    private static IEnumerable<LgrelCommand> Commands(Terminal terminal)
    {
        yield return new FitCommand(terminal);
        yield return new ScoreCommand(terminal);
        yield return new ForecastCommand(terminal);
        yield return new BacktestCommand(terminal);
        yield return new ReplaceCommand(terminal);
        yield return new CurveCommand(terminal);
        yield return new RepairsCommand(terminal);
        yield return new DescribeCommand(terminal);
        yield return new SimulateCommand(terminal);
        yield return new MergeCommand(terminal);
        yield return new ModelsCommand(terminal);
    }

    private static void WriteHelp(ParseResult parsed, Stream stream)
    {
        using var writer = new StreamWriter(stream, leaveOpen: true);
        parsed.Invoke(new InvocationConfiguration { Output = writer });
    }

    /// <summary>An exception's message, without the name of a parameter that no user has seen.</summary>
    public static string Cause(Exception failure) =>
        failure.Message.Replace($" (Parameter '{(failure as ArgumentException)?.ParamName}')", "", StringComparison.Ordinal);

    /// <summary>The library refuses bad arguments and data with these types, and messages that are meant for users.</summary>
    private static (int Code, string Message) Explain(Exception failure) =>
        failure switch
        {
            UserException
            or LifetimeFileException
            or InvalidDataException
            or KeyNotFoundException
            or FileNotFoundException
            or DirectoryNotFoundException
            or UnauthorizedAccessException => (BadUsage, failure.Message),
            ArgumentException => (BadUsage, Cause(failure)),
            OperationCanceledException => (OtherFailure, "stopped."),
            IOException or InvalidOperationException or ArithmeticException or OutOfMemoryException => (OtherFailure, failure.Message),
            _ => (OtherFailure, $"unexpected {failure}"),
        };
}
