using System.Diagnostics;

namespace LgReliability.Cli;

/// <summary>The program's surroundings: results go to one stream, and notes and progress to another.</summary>
internal sealed class Terminal(Func<Stream> openInput, Stream output, TextWriter error, bool showsProgress, CancellationToken stopping)
{
    private readonly Lock _lock = new();
    private readonly long _start = Stopwatch.GetTimestamp();
    private TimeSpan _nextShowing = TimeSpan.FromSeconds(1);
    private int _shownLength;
    private volatile bool _isWriting;

    public CancellationToken Stopping => stopping;

    public Stream OpenInput() => openInput();

    /// <summary>Writes the results to standard output, or to a file that appears whole or not at all.</summary>
    public void WriteResults(string? path, Action<Stream> write)
    {
        if (path is null or "-")
        {
            _isWriting = true;
            ClearProgress();
            write(output);
            output.Flush();
        }
        else
        {
            AtomicFile.Write(path, write);
        }
    }

    public void Note(string text)
    {
        lock (_lock)
        {
            ClearProgress();
            foreach (string line in text.Split('\n'))
                error.WriteLine(Words.Printable(line));
        }
    }

    /// <summary>Stops if asked to, and after the first second shows on a terminal how far the work is.</summary>
    public void Advance(string activity, double share)
    {
        stopping.ThrowIfCancellationRequested();
        if (showsProgress)
            Show($"{activity} {100 * share:F0}%", quiet: TimeSpan.Zero);
    }

    /// <summary>Shows the seconds whenever work that cannot tell its share has been silent for a while. It never returns.</summary>
    /// <param name="sharesScreen">Whether the results go to the same screen, where the two would mix.</param>
    public void ShowSignsOfLife(bool sharesScreen)
    {
        while (true)
        {
            Thread.Sleep(500);
            lock (_lock)
            {
                if (!(sharesScreen && _isWriting))
                    Show($"working, {Stopwatch.GetElapsedTime(_start).TotalSeconds:F0} s", quiet: TimeSpan.FromSeconds(0.4));
            }
        }
    }

    public IProgress<double> Progress(string activity) => new Reporter(this, activity);

    public void ClearProgress()
    {
        lock (_lock)
        {
            if (_shownLength > 0)
                error.Write($"\r{new string(' ', _shownLength)}\r");
            _shownLength = 0;
        }
    }

    private void Show(string text, TimeSpan quiet)
    {
        lock (_lock)
        {
            var now = Stopwatch.GetElapsedTime(_start);
            if (now < _nextShowing + quiet)
                return;
            error.Write($"\r{text.PadRight(_shownLength)}");
            (_nextShowing, _shownLength) = (now + TimeSpan.FromSeconds(0.1), Math.Max(text.Length, _shownLength));
        }
    }

    private sealed class Reporter(Terminal terminal, string activity) : IProgress<double>
    {
        public void Report(double value) => terminal.Advance(activity, value);
    }
}
