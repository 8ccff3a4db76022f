import { open } from "../speed/engines/tessera.ts";
import { serve } from "./serve.ts";

export default serve(open);
