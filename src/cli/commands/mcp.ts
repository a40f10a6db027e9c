import { StdioServerTransport } from '@modelcontextprotocol/sdk/server/stdio.js';
import type { Command } from 'commander';
import { mcpServer } from '../../api/ask/mcp/server.js';
import { watchedProject } from '../../api/ask/mcp/watched-project.js';
import { type LocatedProject, locateProject } from '../../host/disk-project.js';
import { addAgentOptions, agentOptionsOf, type ModelFlags } from '../agent-options.js';
import { addReadingOptions, type ReadingFlags } from '../reading-options.js';

const EXAMPLES = `
Example, in an assistant's MCP settings:
  { "command": "lineage-guard", "args": ["mcp", "/path/to/project"] }`;

export function define(command: Command): void {
  command
    .description('Serve the lineage tools over MCP on standard input and output. It reads, and never writes.')
    .argument('[paths...]', 'files, folders or globs (default: this folder)');
  addAgentOptions(addReadingOptions(command))
    .addHelpText('after', EXAMPLES)
    .action(async (paths: string[], flags: ReadingFlags & ModelFlags) => {
      const locate = (): LocatedProject => locateProject(paths, { configFile: flags.config });
      // A wrong path is said at the start, where the user looks for it.
      locate();
      const lineage = watchedProject(locate, { dialect: flags.dialect, variables: flags.var });
      await mcpServer({ ...agentOptionsOf(paths, flags), lineage }).connect(new StdioServerTransport());
    });
}
