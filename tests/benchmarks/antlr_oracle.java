import java.io.*;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.*;
import java.util.*;
import org.antlr.v4.Tool;
import org.antlr.v4.runtime.*;
import org.antlr.v4.runtime.atn.PredictionMode;
import org.antlr.v4.runtime.misc.ParseCancellationException;
import org.antlr.v4.tool.*;

/**
 * Answers questions about ANTLR 4, one line for each line of standard input, with tabs between the fields.
 *
 * <pre>
 * load FILE                       ok|refused, lexer|parser|combined, code|plain, the errors
 * parse LEXER PARSER RULE INPUT   accepted|rejected|slow, the tokens as NAME:START:END
 * </pre>
 */
class Oracle {
    static final long CPU_NANOSECONDS_FOR_AN_INPUT = 6_000_000_000L;
    static final Map<String, Grammar> grammars = new HashMap<>();
    static final Map<String, LexerInterpreter> lexers = new HashMap<>();
    static final Map<String, ParserInterpreter> parsers = new HashMap<>();
    static Path vocabularies;

    static String load(String file) throws IOException {
        Path folder = vocabularies.resolve(Integer.toHexString(Path.of(file).getParent().hashCode()));
        Files.createDirectories(folder);
        List<String> errors = new ArrayList<>();
        Tool tool = new Tool(new String[] {"-encoding", "utf-8", "-o", folder.toString()});
        Path imports = Path.of(file).resolveSibling("imports");
        tool.libDirectory = (Files.isDirectory(imports) ? imports : folder).toString();
        tool.addListener(new ANTLRToolListener() {
            public void info(String message) {}
            public void warning(ANTLRMessage message) {}
            public void error(ANTLRMessage message) { errors.add(message.getErrorType().name()); }
        });
        var tree = tool.parseGrammar(file);
        if (tree == null || !errors.isEmpty()) return "refused\t\t\t" + String.join(" ", errors);
        Grammar grammar = tool.createGrammar(tree);
        grammar.fileName = file;
        tool.process(grammar, false);
        if (!errors.isEmpty() || grammar.atn == null) return "refused\t\t\t" + String.join(" ", errors);
        List<String> lines = new ArrayList<>();
        grammar.tokenNameToTypeMap.forEach((name, type) -> { if (type > 0) lines.add(name + "=" + type); });
        grammar.stringLiteralToTypeMap.forEach((name, type) -> lines.add(name + "=" + type));
        Files.write(folder.resolve(grammar.name + ".tokens"), lines);
        grammars.put(file, grammar);
        boolean code = hasCode(grammar) || grammar.implicitLexer != null && hasCode(grammar.implicitLexer);
        return "ok\t" + grammar.getTypeString() + "\t" + (code ? "code" : "plain") + "\t";
    }

    static boolean hasCode(Grammar grammar) {
        return !grammar.sempreds.isEmpty() || grammar.getOptionString("superClass") != null
            || grammar.isLexer() && !grammar.lexerActions.isEmpty();
    }

    static String parse(String lexerFile, String parserFile, String rule, String input) throws IOException {
        String text = new String(Files.readAllBytes(Path.of(input)), StandardCharsets.UTF_8);
        CharStream characters = CharStreams.fromString(text.startsWith("\uFEFF") ? text.substring(1) : text);
        LexerInterpreter lexer =
            lexers.computeIfAbsent(lexerFile, file -> grammars.get(file).createLexerInterpreter(characters));
        lexer.setInputStream(characters);
        lexer.removeErrorListeners();
        lexer.addErrorListener(new BaseErrorListener() {
            public void syntaxError(Recognizer<?, ?> r, Object o, int l, int c, String m, RecognitionException e) {
                throw new ParseCancellationException();
            }
        });
        CommonTokenStream tokens = new CommonTokenStream(lexer);
        tokens.fill();
        Grammar grammar = grammars.get(parserFile);
        ParserInterpreter parser = parsers.computeIfAbsent(parserFile, file -> grammar.createParserInterpreter(tokens));
        parser.removeErrorListeners();
        parser.setErrorHandler(new BailErrorStrategy());
        try {
            run(parser, tokens, PredictionMode.SLL, grammar.getRule(rule).index);
        } catch (ParseCancellationException again) {
            run(parser, tokens, PredictionMode.LL, grammar.getRule(rule).index);
        }
        if (tokens.LA(1) != Token.EOF) return "rejected\t";
        StringJoiner found = new StringJoiner(" ");
        for (Token token : tokens.getTokens()) {
            if (token.getChannel() != Token.DEFAULT_CHANNEL || token.getType() == Token.EOF) continue;
            String name = grammars.get(lexerFile).getVocabulary().getSymbolicName(token.getType());
            found.add((name == null ? "" : name) + ":" + token.getStartIndex() + ":" + (token.getStopIndex() + 1));
        }
        return "accepted\t" + found;
    }

    static void run(ParserInterpreter parser, CommonTokenStream tokens, PredictionMode mode, int rule) {
        tokens.seek(0);
        parser.setTokenStream(tokens);
        parser.getInterpreter().setPredictionMode(mode);
        parser.parse(rule);
    }

    @SuppressWarnings("removal")
    public static void main(String[] arguments) throws Exception {
        vocabularies = Path.of(arguments[0]);
        BufferedReader in = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        PrintStream out = new PrintStream(System.out, true, StandardCharsets.UTF_8);
        System.setOut(System.err);
        for (String line; (line = in.readLine()) != null; ) {
            String[] words = line.split("\t");
            boolean loading = words[0].equals("load");
            String[] answer = {"slow\t"};
            Thread work = new Thread(null, () -> {
                try {
                    answer[0] = loading ? load(words[1]) : parse(words[1], words[2], words[3], words[4]);
                } catch (Exception | StackOverflowError | OutOfMemoryError failure) {
                    answer[0] = loading ? "refused\t\t\t" + failure.getClass().getSimpleName() : "rejected\t";
                }
            }, "work", 1 << 28);
            work.start();
            while (work.isAlive()) {
                work.join(200);
                long used = ManagementFactory.getThreadMXBean().getThreadCpuTime(work.getId());
                if (used > CPU_NANOSECONDS_FOR_AN_INPUT * (loading ? 20 : 1)) work.stop();
            }
            out.println(answer[0]);
        }
    }
}
