import './ember/install.ts';
import { initialize } from './ember/fastboot.ts';

export { initialize };
export default { name: 'larder-fastboot', initialize };
