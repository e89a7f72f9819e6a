import './ember/install.ts';
import { initialize } from './hydration/fastboot.ts';

export { initialize };
export default { name: 'larder-fastboot', initialize };
